sortcert_test(format LABEL quick SOURCES format.cpp LIBRARIES sortcert_format zstd)
