find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

add_library(sortcert_cli STATIC arguments.cpp commands.cpp console.cpp json.cpp manual.cpp progress.cpp run.cpp
                                signals.cpp target.cpp version.cpp)
target_link_libraries(sortcert_cli PUBLIC sortcert_solver PRIVATE sortcert_explain sortcert_input CLI11::CLI11 fmt::fmt
                                                                 nlohmann_json::nlohmann_json sodium zstd)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS SORTCERT_VERSION="${PROJECT_VERSION}")
# These two run once and consist of library templates, which take long to optimize.
set_source_files_properties(arguments.cpp json.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(sortcert main.cpp)
target_link_libraries(sortcert PRIVATE sortcert_cli)

set(manual ${PROJECT_BINARY_DIR}/share/man/man1/sortcert.1)
set(completion ${PROJECT_BINARY_DIR}/share/bash-completion/completions/sortcert)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/man/man1 ${PROJECT_BINARY_DIR}/share/bash-completion/completions)
add_custom_command(
  OUTPUT ${manual} ${completion}
  COMMAND sortcert manual > ${manual}
  COMMAND sortcert completion > ${completion}
  DEPENDS sortcert VERBATIM)
add_custom_target(sortcert_manual ALL DEPENDS ${manual} ${completion})
