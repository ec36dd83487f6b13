find_package(nlohmann_json REQUIRED)

sortcert_folder(sortcert_explain USES sortcert_driver LIBRARIES PRIVATE nlohmann_json::nlohmann_json)
sortcert_unoptimized(json.cpp)

# What a bundle holds of the source tree, then the files of the report's page and the bundle's own. Patterns name the
# kinds of file so that an editor's leftovers never change a bundle.
set(patterns CMakeLists.txt LICENSE CITATION.cff docs/proof-system.md docs/format.md docs/auditing.md
             cmake/*.cmake cmake/*.awk format/*.capnp)
foreach(folder format runtime checker/fast)
  list(APPEND patterns ${folder}/CMakeLists.txt ${folder}/*.cpp ${folder}/*.hpp)
endforeach()
list(APPEND patterns runtime/mpi/* checker/fast/mpi/* solver/explain/page/* solver/explain/bundle/*)
list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
sortcert_embed(sortcert_explain sortcert::explain::embedded_files ${PROJECT_SOURCE_DIR} ${embedded})
