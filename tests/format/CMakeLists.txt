sortcert_test(format SOURCES format.cpp LIBRARIES sortcert_format zstd)
