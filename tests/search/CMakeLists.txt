if(SORTCERT_SOLVER)
  sortcert_test(search SOURCES kernels_test.cpp runs_test.cpp time_left_test.cpp ../solver/known.cpp
    LIBRARIES sortcert_solver)
endif()
