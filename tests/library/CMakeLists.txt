if(SORTCERT_SOLVER)
  sortcert_test(library LABEL quick SOURCES library_test.cpp LIBRARIES sortcert_library NEEDS sortcert)
endif()
