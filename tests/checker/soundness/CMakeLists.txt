# A plain, optimized program, because scripts/soak runs it a million times over.
add_executable(trials trials.cpp)
target_link_libraries(trials PRIVATE sortcheck_lib)
target_include_directories(trials PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(trials PRIVATE -O2 $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
set_target_properties(trials PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
sortcert_command_test(mutants LABEL quick NEEDS trials COMMAND trials mutants 5000 0)
sortcert_command_test(lies LABEL quick NEEDS trials COMMAND trials lies 5000 0)
sortcert_command_test(second_on_mutants LABEL slow
         COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/agree.py $<TARGET_FILE:trials> $<TARGET_FILE:sortcheck> 50 0)
