sortcert_folder(sortcert_library LIBRARIES PRIVATE sortcert_driver sortcheck_lib)
add_library(sortcert::sortcert ALIAS sortcert_library)
set_target_properties(sortcert_library PROPERTIES OUTPUT_NAME sortcert EXPORT_NAME sortcert)
target_include_directories(sortcert_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
