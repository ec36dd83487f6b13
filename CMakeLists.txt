cmake_minimum_required(VERSION 3.25)
# Cap'n Proto's package file needs C as well.
project(sortcert VERSION 1.0.0 LANGUAGES C CXX)

option(SORTCERT_SOLVER "Build the solver; without it the checker builds alone" ON)
option(SORTCERT_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SORTCERT_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${SORTCERT_WERROR}>:-Werror>)

find_package(Threads REQUIRED)

add_subdirectory(format)
add_subdirectory(checker)
if(SORTCERT_SOLVER)
  add_subdirectory(solver)
endif()
if(SORTCERT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
