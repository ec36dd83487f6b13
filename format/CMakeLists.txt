# Debian's CMake package for Cap'n Proto names its tools in a folder that does not exist, so they are found directly.
find_program(CAPNP_PROGRAM capnp REQUIRED)

set(generated ${PROJECT_BINARY_DIR}/generated)
set(schema ${generated}/format/certificate.capnp)
file(MAKE_DIRECTORY ${generated})
add_custom_command(
  OUTPUT ${schema}.c++ ${schema}.h
  COMMAND ${CAPNP_PROGRAM} compile -oc++:${generated} --src-prefix ${PROJECT_SOURCE_DIR}
          ${CMAKE_CURRENT_SOURCE_DIR}/certificate.capnp
  DEPENDS certificate.capnp VERBATIM)

sortcert_folder(sortcert_format LIBRARIES PRIVATE capnp kj zstd sodium Threads::Threads)
target_sources(sortcert_format PRIVATE ${schema}.c++)
set_source_files_properties(${schema}.c++ PROPERTIES COMPILE_OPTIONS "-include;${CMAKE_CURRENT_SOURCE_DIR}/schema.hpp")
target_include_directories(sortcert_format SYSTEM PUBLIC $<BUILD_INTERFACE:${generated}>)
