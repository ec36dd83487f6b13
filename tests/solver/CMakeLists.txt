if(NOT SORTCERT_SOLVER)
  return()
endif()
sortcert_test(solver SOURCES known.cpp poset_test.cpp costs_test.cpp search_test.cpp library_test.cpp
              LIBRARIES sortcert_library sortcert_solver sortcheck_lib)
add_dependencies(test_solver sortcert)
sortcert_test(threads SOURCES threads_test.cpp LIBRARIES sortcert_solver sortcheck_lib)
