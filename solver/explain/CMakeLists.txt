find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

# What a bundle holds of the source tree, then the files of the report's page and the bundle's own. Patterns name the
# kinds of file so that an editor's leftovers never change a bundle.
set(patterns CMakeLists.txt LICENSE CITATION.cff docs/proof-system.md docs/format.md docs/auditing.md
             cmake/*.cmake cmake/*.in format/*.capnp)
foreach(folder format checker)
  list(APPEND patterns ${folder}/CMakeLists.txt ${folder}/*.cpp ${folder}/*.hpp ${folder}/*.in ${folder}/*.md)
endforeach()
list(APPEND patterns solver/explain/page/* solver/explain/bundle/*)
list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
list(SORT embedded)
list(TRANSFORM embedded PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE embedded_paths)

set(embedded_source ${PROJECT_BINARY_DIR}/generated/embedded_files.cpp)
add_custom_command(
  OUTPUT ${embedded_source}
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DFILES=${embedded}" -DOUTPUT=${embedded_source} -P
          ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS embed.cmake ${embedded_paths}
  COMMENT "Embedding the report's page and the bundle's sources"
  VERBATIM)
set_source_files_properties(${embedded_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(sortcert_explain STATIC
  archive.cpp classes.cpp embedded.cpp inspect.cpp json.cpp output.cpp play.cpp players.cpp report.cpp subject.cpp
  summary.cpp text.cpp tree.cpp ${embedded_source})
target_link_libraries(sortcert_explain PUBLIC sortcert_solver
                      PRIVATE Boost::headers fmt::fmt nlohmann_json::nlohmann_json sodium)
