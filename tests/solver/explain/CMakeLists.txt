sortcert_test(explain LABEL quick SUITES slow browser SOURCES fixtures.cpp inspect_test.cpp play_test.cpp files_test.cpp
              strategy_test.cpp
              LIBRARIES sortcert_explain)
