find_package(nlohmann_json REQUIRED)

sortcert_folder(sortcert_explain USES sortcert_driver SUBFOLDERS play report
                LIBRARIES PRIVATE nlohmann_json::nlohmann_json)
sortcert_unoptimized(counts.cpp dot.cpp inspect.cpp json.cpp table.cpp report/plots.cpp report/report.cpp)

# The C++ library draws nothing, so without Graphviz this target alone fails, when it is built.
find_path(gvc_INCLUDE_DIR gvc.h PATH_SUFFIXES graphviz)
find_library(gvc_LIBRARY gvc)
find_library(cgraph_LIBRARY cgraph)
if(gvc_INCLUDE_DIR AND gvc_LIBRARY AND cgraph_LIBRARY)
  target_include_directories(sortcert_explain SYSTEM PRIVATE ${gvc_INCLUDE_DIR})
  target_link_libraries(sortcert_explain PRIVATE ${gvc_LIBRARY} ${cgraph_LIBRARY})
else()
  message(STATUS "The program sortcert needs libgvc to draw diagrams: install libgraphviz-dev and run cmake again")
endif()

file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/report/page/*)
sortcert_embed(sortcert_explain sortcert::explain::embedded_files ${PROJECT_SOURCE_DIR} ${embedded})

add_subdirectory(archive)
add_subdirectory(export)
