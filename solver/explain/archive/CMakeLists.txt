sortcert_folder(sortcert_archive USES sortcert_explain)

# What a bundle holds of the source tree, then the bundle's own. Patterns name the
# kinds of file so that an editor's leftovers never change a bundle.
set(patterns CMakeLists.txt LICENSE CITATION.cff docs/proof-system.md docs/format.md docs/auditing.md
             cmake/*.cmake cmake/*.awk format/*.capnp)
foreach(folder format runtime checker/fast)
  list(APPEND patterns ${folder}/CMakeLists.txt ${folder}/*.cpp ${folder}/*.hpp)
endforeach()
list(APPEND patterns runtime/mpi/* checker/fast/mpi/* solver/explain/archive/bundle/*)
list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/)
file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
sortcert_embed(sortcert_archive sortcert::explain::bundled_files ${PROJECT_SOURCE_DIR} ${embedded})
