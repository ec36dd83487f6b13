sortcert_test(explain LABEL quick SUITES slow LIBRARIES sortcert_explain
              SOURCES fixtures.cpp inspect_test.cpp play_test.cpp report_test.cpp strategy_test.cpp)

sortcert_command_test(explain_browser LABEL browser
                      COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/test_page.py ${PROJECT_BINARY_DIR}/bin)

sortcert_test(combine LABEL quick SOURCES combine_test.cpp LIBRARIES sortcert_explain sortcheck_lib test_known
              NEEDS sortcert sortcheck)

add_subdirectory(archive)
add_subdirectory(export)
