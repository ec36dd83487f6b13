sortcert_test(checker SOURCES kernels.cpp rules.cpp runs.cpp LIBRARIES sortcheck_lib)
add_dependencies(test_checker sortcheck)
