add_library(sortcert_format INTERFACE)
target_include_directories(sortcert_format INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
