option(SORTCERT_NATIVE "Build the checker for this machine's processor; OFF gives a slower one that runs anywhere" ON)

# The word size must be the one that poset/nauty.cpp declares: a library of another size would link without complaint.
find_library(SORTCHECK_NAUTY NAMES libnautyL1.a nautyL1 REQUIRED)
find_path(NAUTY_INCLUDE_DIR nauty.h PATH_SUFFIXES nauty REQUIRED)

sortcert_folder(sortcheck_lib USES sortcert_runtime SUBFOLDERS poset count sets rules store sweep
                LIBRARIES PRIVATE ${SORTCHECK_NAUTY})
target_include_directories(sortcheck_lib SYSTEM PRIVATE ${NAUTY_INCLUDE_DIR})
set_source_files_properties(poset/nauty.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
string(REPLACE GNU g++ compiler ${CMAKE_CXX_COMPILER_ID})
string(TOLOWER "${compiler} ${CMAKE_CXX_COMPILER_VERSION}" compiler)
target_compile_definitions(sortcheck_lib PRIVATE SORTCHECK_VERSION="${PROJECT_VERSION}"
                                                 SORTCHECK_COMPILER="${compiler}")
# g++ 12 warns of overlaps in plain sums of strings that cannot happen.
target_compile_options(sortcheck_lib PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)

# The list whose SHA-256 is the digest of the source.
foreach(folder format runtime checker/fast)
  list(APPEND patterns ${PROJECT_SOURCE_DIR}/${folder}/*.[ch]pp ${PROJECT_SOURCE_DIR}/${folder}/*.capnp)
endforeach()
file(GLOB_RECURSE digested CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
list(SORT digested)
list(TRANSFORM digested PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE digested_paths)
add_custom_command(
  OUTPUT sources.sha256
  COMMAND ${CMAKE_COMMAND} -E sha256sum ${digested} > ${CMAKE_CURRENT_BINARY_DIR}/sources.sha256
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  DEPENDS ${digested_paths} VERBATIM)
sortcert_embed(sortcheck_lib sortcert::checker::source_listing ${CMAKE_CURRENT_BINARY_DIR} sources.sha256)

if(SORTCERT_NATIVE)
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native HAS_MARCH_NATIVE)
  check_cxx_compiler_flag(-mprefer-vector-width=512 HAS_VECTOR_WIDTH)
  # Tuned for AMD, g++ calls memcpy for each copy of a poset, and a check there takes about a tenth longer.
  check_cxx_compiler_flag(-mtune=icelake-server HAS_INLINE_TUNING)
  target_compile_options(sortcheck_lib PRIVATE $<$<BOOL:${HAS_MARCH_NATIVE}>:-march=native>
                                               $<$<BOOL:${HAS_VECTOR_WIDTH}>:-mprefer-vector-width=512>
                                               $<$<BOOL:${HAS_INLINE_TUNING}>:-mtune=icelake-server>)
endif()

add_subdirectory(cli)

add_executable(sortcheck main.cpp)
target_link_libraries(sortcheck PRIVATE sortcheck_cli)

if(TARGET sortcert_world)
  add_executable(sortcheck-mpi mpi/main.cpp)
  target_link_libraries(sortcheck-mpi PRIVATE sortcert_world sortcheck_cli)
endif()
