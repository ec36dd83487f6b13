if(NOT SORTCERT_SOLVER)
  return()
endif()
sortcert_command_test(second LABEL slow COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/test_agreement.py
         $<TARGET_FILE:sortcert> $<TARGET_FILE:sortcheck>)
