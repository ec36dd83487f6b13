# A project of its own, which takes sortcert from an installation, or from git if SORTCERT_GIT_URL is set.
cmake_minimum_required(VERSION 3.25)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type")
project(sortcert_example CXX)

set(SORTCERT_GIT_URL "" CACHE STRING "Where to fetch sortcert from")
set(SORTCERT_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")
if(SORTCERT_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(sortcert GIT_REPOSITORY ${SORTCERT_GIT_URL} GIT_TAG ${SORTCERT_GIT_TAG})
  FetchContent_MakeAvailable(sortcert)
else()
  find_package(sortcert 1.0 REQUIRED)
endif()

add_executable(prove_and_check prove_and_check.cpp)
target_link_libraries(prove_and_check PRIVATE sortcert::sortcert)
