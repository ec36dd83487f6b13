sortcert_test(search LABEL quick SOURCES runs_test.cpp time_left_test.cpp LIBRARIES test_known sortcert_driver)
