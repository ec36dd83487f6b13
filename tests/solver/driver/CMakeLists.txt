sortcert_test(driver LABEL quick SUITES slow SOURCES bounds_test.cpp costs_test.cpp memory_test.cpp search_test.cpp
              LIBRARIES test_known sortcert_driver sortcheck_lib NEEDS sortcert)
sortcert_test(threads LABEL quick SOURCES threads_test.cpp LIBRARIES sortcert_driver sortcheck_lib)
