sortcert_folder(sortcert_export USES sortcert_explain LIBRARIES PRIVATE nlohmann_json::nlohmann_json)
sortcert_unoptimized(json.cpp)
sortcert_embed(sortcert_export sortcert::explain::program_templates ${CMAKE_CURRENT_SOURCE_DIR}/templates
               sort.c.in sort.py.in)
