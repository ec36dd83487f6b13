sortcert_test(bundles LABEL quick SUITES slow SOURCES archive_test.cpp NEEDS sortcert sortcheck)
