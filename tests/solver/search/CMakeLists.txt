sortcert_test(search LABEL quick SUITES slow SOURCES homes_test.cpp runs_test.cpp sample_test.cpp time_left_test.cpp
              LIBRARIES test_known sortcert_driver)
