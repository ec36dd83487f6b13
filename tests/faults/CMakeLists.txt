# The sanitizers own the allocator, and cannot start within a limit on address space.
if(CMAKE_CXX_FLAGS MATCHES -fsanitize OR SORTCERT_FUZZ)
  return()
endif()
add_library(fault_shim MODULE shim.cpp)
target_compile_options(fault_shim PRIVATE -fno-builtin)
set_target_properties(fault_shim PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

set(inject python3 ${CMAKE_CURRENT_SOURCE_DIR}/inject.py ${PROJECT_BINARY_DIR}/bin $<TARGET_FILE:fault_shim> 4)
sortcert_command_test(faults_checker LABEL slow COMMAND ${inject} sortcheck)
if(SORTCERT_SOLVER)
  sortcert_command_test(faults_solver LABEL slow COMMAND ${inject} sortcert)
endif()
sortcert_command_test(limits LABEL slow COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/limits.py $<TARGET_FILE:sortcheck>)
