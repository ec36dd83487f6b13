# The folders here mirror those of the source; compatibility, faults, install and mpi try the programs as wholes.
# Every test has one of the labels quick, slow, browser and mpi: see CONTRIBUTING.md.

# Tests may include any header of the project.
add_library(test_support STATIC support/main.cpp)
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}" BIN_DIR="${PROJECT_BINARY_DIR}/bin")
# Tests spend their time in the libraries; optimizing the assertions would only slow the build.
target_compile_options(test_support PUBLIC -O0)

# `quick_tests` builds all that the tests with the label quick need.
add_custom_target(quick_tests)

# sortcert_command_test(NAME LABEL label [NEEDS targets...] COMMAND words...)
function(sortcert_command_test name)
  cmake_parse_arguments(ARG "" "LABEL" "NEEDS;COMMAND" ${ARGN})
  if(NOT ARG_LABEL MATCHES "^(quick|slow|browser|mpi)$")
    message(FATAL_ERROR "The test ${name} needs a LABEL: quick, slow, browser or mpi")
  endif()
  add_test(NAME ${name} COMMAND ${ARG_COMMAND})
  set_tests_properties(${name} PROPERTIES LABELS ${ARG_LABEL})
  if(ARG_LABEL STREQUAL quick AND ARG_NEEDS)
    add_dependencies(quick_tests ${ARG_NEEDS})
  endif()
endfunction()

# sortcert_test(NAME LABEL label SOURCES files... LIBRARIES targets... [NEEDS programs...]): the doctest program test_NAME.
# SUITES names doctest suites, slow or browser, whose cases run apart under that label, as the test NAME_SUITE.
function(sortcert_test name)
  cmake_parse_arguments(ARG "" "LABEL" "SOURCES;LIBRARIES;NEEDS;SUITES" ${ARGN})
  add_executable(test_${name} ${ARG_SOURCES})
  target_link_libraries(test_${name} PRIVATE test_support ${ARG_LIBRARIES})
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  if(ARG_NEEDS)
    add_dependencies(test_${name} ${ARG_NEEDS})
  endif()
  if(ARG_SUITES)
    list(JOIN ARG_SUITES , suites)
    set(apart --test-suite-exclude=${suites})
  endif()
  sortcert_command_test(${name} LABEL ${ARG_LABEL} NEEDS test_${name} COMMAND test_${name} ${apart})
  foreach(suite IN LISTS ARG_SUITES)
    sortcert_command_test(${name}_${suite} LABEL ${suite} COMMAND test_${name} --test-suite=${suite})
  endforeach()
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt checker/*/CMakeLists.txt)
if(SORTCERT_SOLVER)
  add_library(test_known STATIC support/known.cpp)
  target_link_libraries(test_known PUBLIC test_support sortcert_poset)
  file(GLOB solver_suites CONFIGURE_DEPENDS solver/*/CMakeLists.txt)
endif()
if(NOT SORTCERT_COQ)
  list(FILTER suites EXCLUDE REGEX /checker/coq/CMakeLists.txt$)
endif()
foreach(suite IN LISTS suites solver_suites)
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
