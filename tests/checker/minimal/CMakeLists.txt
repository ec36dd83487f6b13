find_package(Python3 REQUIRED COMPONENTS Interpreter)

add_executable(minimal_unsafe $<TARGET_OBJECTS:sortcheck-min> unsafe_nauty.cpp)
target_link_libraries(minimal_unsafe PRIVATE minimal-core)
target_link_options(minimal_unsafe PRIVATE LINKER:--wrap=densenauty)
set_target_properties(minimal_unsafe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

# minimal_cases(NAME LABEL PROGRAM groups...): runs those groups of run.py.
function(minimal_cases name label program)
  sortcert_command_test(minimal_${name} LABEL ${label} NEEDS ${program}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py $<TARGET_FILE:${program}>
            $<TARGET_FILE:sortcheck> $<TARGET_FILE:trials> ${ARGN})
endfunction()

minimal_cases(cases quick sortcheck-min rules files calls resume)
minimal_cases(unsafe_nauty quick minimal_unsafe unsafe)
minimal_cases(limits slow sortcheck-min damage shortages depth gibibytes progress)
minimal_cases(agreement slow sortcheck-min lemmas agreement thirteen)

sortcert_test(minimal LABEL quick SOURCES brute_force.cpp LIBRARIES minimal-core)

# Never built as such: this gives the linter the flags for two files that other commands compile.
add_library(minimal_tools OBJECT EXCLUDE_FROM_ALL fuzz.cpp mutant_switch.cpp)
target_include_directories(minimal_tools PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(minimal_tools PRIVATE minimal-core)

# The fuzzer compiles the checker's files anew, so that they are instrumented.
if(SORTCERT_FUZZ)
  set(source ${PROJECT_SOURCE_DIR}/checker/minimal)
  add_executable(fuzz_minimal fuzz.cpp ${source}/key.cpp ${source}/plumbing/nauty.cpp
                              ${source}/plumbing/reader.cpp ${source}/plumbing/options.cpp)
  set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(fuzz_minimal PRIVATE -O1 -g ${sanitizers})
  target_link_options(fuzz_minimal PRIVATE ${sanitizers})
  target_include_directories(fuzz_minimal PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(fuzz_minimal PRIVATE minimal-core)
endif()
