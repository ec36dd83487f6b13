find_package(LibArchive)

sortcert_folder(sortcert_archive USES sortcert_explain
                LIBRARIES PRIVATE nlohmann_json::nlohmann_json $<TARGET_NAME_IF_EXISTS:LibArchive::LibArchive>)
target_compile_options(sortcert_archive PRIVATE -O0)  # it runs once, and is mostly library templates

if(NOT LibArchive_FOUND)
  # A project that links only our library configures this folder too, but never builds it.
  add_custom_target(sortcert_lacks_libarchive
    COMMAND ${CMAKE_COMMAND} -E echo "The program sortcert needs libarchive: install libarchive-dev and configure again"
    COMMAND ${CMAKE_COMMAND} -E false VERBATIM)
  add_dependencies(sortcert_archive sortcert_lacks_libarchive)
endif()

# Patterns name the kinds of file, so that an editor's leftovers never change a bundle.
set(checker ${PROJECT_SOURCE_DIR}/checker/minimal)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${checker}/*.[ch]pp ${checker}/*.sh
     ${checker}/CMakeLists.txt)
sortcert_embed(sortcert_archive sortcert::explain::bundled_sources ${PROJECT_SOURCE_DIR} ${sources}
               format/certificate.capnp LICENSE CITATION.cff
               docs/proof-system.md docs/format.md docs/checkers.md docs/minimal-checker.md)
sortcert_embed(sortcert_archive sortcert::explain::bundle_files ${CMAKE_CURRENT_SOURCE_DIR}/bundle
               README.md check.sh json.awk)
