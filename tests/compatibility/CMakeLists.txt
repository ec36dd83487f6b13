add_test(NAME compatibility COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check.sh $<TARGET_FILE:sortcheck>)
