sortcert_test(checker LABEL quick SOURCES kernels.cpp rules.cpp runs.cpp LIBRARIES sortcheck_lib NEEDS sortcheck)
