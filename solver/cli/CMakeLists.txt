find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

sortcert_folder(sortcert_cli USES sortcert_explain sortcert_archive sortcert_export sortcert_input SUBFOLDERS commands
                LIBRARIES PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(sortcert_cli PRIVATE SORTCERT_VERSION="${PROJECT_VERSION}")
# Nothing here is on a hot path, and most of it is library templates.
target_compile_options(sortcert_cli PRIVATE -O0)

# The program prints its own man page, so that is made from a forerunner which prints only the help.
add_executable(sortcert_help help/main.cpp)
target_link_libraries(sortcert_help PRIVATE sortcert_cli)
set_target_properties(sortcert_help PROPERTIES RUNTIME_OUTPUT_DIRECTORY help)
sortcert_manual(sortcert sortcert_help "find the least number of comparisons that sorts, with a certificate")
add_library(sortcert_manual OBJECT)
target_link_libraries(sortcert_manual PUBLIC sortcert_cli)
sortcert_embed(sortcert_manual sortcert::cli::manual_files ${PROJECT_BINARY_DIR}/share ${manual_files})

add_executable(sortcert main.cpp)
target_link_libraries(sortcert PRIVATE sortcert_manual)

if(TARGET sortcert_world)
  add_executable(sortcert-mpi mpi/main.cpp)
  target_link_libraries(sortcert-mpi PRIVATE sortcert_manual sortcert_world)
endif()
