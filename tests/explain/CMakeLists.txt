if(TARGET sortcert_explain)
  find_package(nlohmann_json REQUIRED)
  sortcert_test(explain
    SOURCES fixtures.cpp inspect_test.cpp play_test.cpp files_test.cpp
    LIBRARIES sortcert_explain nlohmann_json::nlohmann_json)
  # The slow case has a test of its own: it builds the checker from an unpacked bundle.
  add_test(NAME bundle COMMAND test_explain --no-skip --test-suite=bundle)
endif()
