if(NOT SORTCERT_SOLVER)
  return()
endif()
add_test(NAME recheck COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/recheck.sh ${PROJECT_BINARY_DIR})
if(SORTCERT_INSTALL)
  add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install.sh ${PROJECT_BINARY_DIR})
  # The example links our static libraries, so it needs their compiler and sanitizers.
  set_tests_properties(install PROPERTIES ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=${CMAKE_CXX_FLAGS}")
endif()
