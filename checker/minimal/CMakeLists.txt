# sortcheck-min. This folder builds alone, given ../../format/certificate.capnp, or within the whole project.
cmake_minimum_required(VERSION 3.20)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(sortcheck-min LANGUAGES CXX)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(MINIMAL_LIBRARIES REQUIRED IMPORTED_TARGET capnp libzstd libsodium)
find_program(MINIMAL_CAPNP capnp REQUIRED)
find_path(MINIMAL_NAUTY_HEADERS nauty/nauty.h REQUIRED)
find_library(MINIMAL_NAUTY NAMES libnautyL1.a nautyL1 REQUIRED)

# The digest is that of these files, end to end. A change to any of them configures again.
set(schema ${CMAKE_CURRENT_SOURCE_DIR}/../../format/certificate.capnp)
cmake_path(NORMAL_PATH schema)
file(GLOB rules CONFIGURE_DEPENDS *.cpp *.hpp)
file(GLOB plumbing CONFIGURE_DEPENDS plumbing/*.cpp plumbing/*.hpp)
set(source "")
foreach(path IN LISTS rules plumbing schema)
  file(READ ${path} content)
  string(APPEND source "${content}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
endforeach()
string(SHA256 digest "${source}")

cmake_path(GET schema PARENT_PATH schema_folder)
cmake_path(GET MINIMAL_CAPNP PARENT_PATH capnp_folder)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
add_custom_command(
  OUTPUT ${generated}/certificate.capnp.h ${generated}/certificate.capnp.c++
  COMMAND ${MINIMAL_CAPNP} compile -o${capnp_folder}/capnpc-c++:${generated} --src-prefix=${schema_folder} ${schema}
  DEPENDS ${schema}
  VERBATIM)

# All but the command line, for the tests and the fuzzer too.
add_library(minimal-core STATIC key.cpp plumbing/nauty.cpp plumbing/reader.cpp ${generated}/certificate.capnp.h)
set_target_properties(minimal-core PROPERTIES UNITY_BUILD OFF)  # nauty.h claims names such as `set`.
target_compile_features(minimal-core PUBLIC cxx_std_20)
target_include_directories(minimal-core SYSTEM PUBLIC ${generated} ${MINIMAL_NAUTY_HEADERS})
target_compile_definitions(minimal-core INTERFACE SOURCE_DIGEST="${digest}")
target_link_libraries(minimal-core PUBLIC ${MINIMAL_NAUTY} PkgConfig::MINIMAL_LIBRARIES Threads::Threads)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_options(minimal-core PUBLIC -mpopcnt)
endif()

add_executable(sortcheck-min plumbing/main.cpp plumbing/options.cpp)
target_link_libraries(sortcheck-min PRIVATE minimal-core)
