sortcert_test(strategy LABEL quick SOURCES textbook_test.cpp position_test.cpp guided_test.cpp
              LIBRARIES test_known sortcert_strategy sortcheck_lib SUITES slow)
