sortcert_test(runtime LABEL quick SOURCES runtime_test.cpp LIBRARIES sortcert_runtime)
