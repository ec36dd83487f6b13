# A plain, optimized program, because scripts/soak runs it a million times over.
add_executable(trials trials.cpp)
target_link_libraries(trials PRIVATE sortcheck_lib)
target_compile_options(trials PRIVATE -O2 $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
set_target_properties(trials PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
add_test(NAME mutants COMMAND trials mutants 5000 0)
add_test(NAME lies COMMAND trials lies 5000 0)
add_test(NAME second_on_mutants
         COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/agree.py $<TARGET_FILE:trials> $<TARGET_FILE:sortcheck> 50 0)
