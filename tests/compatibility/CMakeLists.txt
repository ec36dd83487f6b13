sortcert_command_test(compatibility LABEL quick NEEDS sortcheck
                      COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check.sh $<TARGET_FILE:sortcheck>)
