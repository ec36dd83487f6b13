sortcert_test(bundles LABEL quick SUITES slow SOURCES archive_test.cpp check_script_test.cpp
              LIBRARIES sortcert_archive NEEDS sortcert sortcheck sortcheck-min)
