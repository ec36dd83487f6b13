if(TARGET sortcert-mpi)
  sortcert_test(mpi LABEL mpi SOURCES mpi_test.cpp LIBRARIES sortcert_runtime
                NEEDS sortcert sortcheck sortcert-mpi sortcheck-mpi)
  sortcert_command_test(mpi_hosts LABEL mpi COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/hosts.sh ${PROJECT_BINARY_DIR}/bin)
  set_tests_properties(mpi_hosts PROPERTIES SKIP_RETURN_CODE 77)
endif()
if(TARGET sortcheck-mpi)
  sortcert_test(mpi_checker LABEL mpi SOURCES checker_test.cpp LIBRARIES sortcert_runtime NEEDS sortcheck sortcheck-mpi)
endif()
