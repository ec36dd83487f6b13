if(TARGET sortcert-mpi)
  sortcert_test(mpi LABEL mpi SOURCES mpi_test.cpp LIBRARIES sortcert_runtime
                NEEDS sortcert sortcheck sortcert-mpi sortcheck-mpi)
endif()
