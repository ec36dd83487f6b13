sortcert_test(poset LABEL quick SOURCES poset_test.cpp LIBRARIES test_known)
