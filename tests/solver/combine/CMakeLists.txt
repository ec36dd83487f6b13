sortcert_test(combine LABEL quick SOURCES combine_test.cpp LIBRARIES sortcert_explain sortcheck_lib test_known
              NEEDS sortcert sortcheck)
