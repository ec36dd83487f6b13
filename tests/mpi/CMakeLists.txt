if(TARGET sortcert-mpi)
  sortcert_test(mpi LABEL mpi SOURCES mpi_test.cpp LIBRARIES sortcert_runtime
                NEEDS sortcert sortcheck sortcert-mpi sortcheck-mpi)
endif()
if(TARGET sortcheck-mpi)
  sortcert_test(mpi_checker LABEL mpi SOURCES checker_test.cpp LIBRARIES sortcert_runtime NEEDS sortcheck sortcheck-mpi)
endif()
