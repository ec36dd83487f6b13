sortcert_test(export LABEL quick SUITES slow SOURCES export_test.cpp LIBRARIES sortcert_format NEEDS sortcert)
