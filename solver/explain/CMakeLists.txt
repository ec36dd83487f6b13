find_package(nlohmann_json REQUIRED)

sortcert_folder(sortcert_explain USES sortcert_driver LIBRARIES PRIVATE nlohmann_json::nlohmann_json)
sortcert_unoptimized(counts.cpp json.cpp)

file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/page/*)
sortcert_embed(sortcert_explain sortcert::explain::embedded_files ${PROJECT_SOURCE_DIR} ${embedded})

add_subdirectory(archive)
add_subdirectory(export)
