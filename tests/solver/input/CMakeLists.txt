sortcert_test(input LABEL quick SOURCES input_test.cpp grammars_test.cpp LIBRARIES sortcert_input)
find_package(nlohmann_json REQUIRED)
sortcert_test(input_commands LABEL quick SOURCES commands_test.cpp LIBRARIES nlohmann_json::nlohmann_json
              NEEDS sortcert sortcheck)

# For scripts/fuzz.
if(SORTCERT_FUZZ)
  # The parsers are compiled again, so that they alone carry the coverage counters.
  file(GLOB parsers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/solver/input/*.cpp)
  add_executable(fuzz_input fuzz.cpp ${parsers})
  target_link_libraries(fuzz_input PRIVATE sortcert_input)
  target_include_directories(fuzz_input SYSTEM PRIVATE ${cgraph_INCLUDE_DIR} ${csv_INCLUDE_DIR})
  target_compile_definitions(fuzz_input PRIVATE _GLIBCXX_ASSERTIONS)
  target_compile_options(fuzz_input PRIVATE -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_link_options(fuzz_input PRIVATE -fsanitize=fuzzer,address,undefined)
endif()
