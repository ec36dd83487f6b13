add_library(signal_at_sync MODULE signal_at_sync.cpp)
sortcert_test(cli LABEL quick SUITES slow SOURCES commands_test.cpp failures_test.cpp limits_test.cpp
              LIBRARIES sortcert_manual
              NEEDS sortcert sortcheck signal_at_sync)
target_compile_definitions(test_cli PRIVATE SIGNAL_AT_SYNC="$<TARGET_FILE:signal_at_sync>")
if(CMAKE_CXX_FLAGS MATCHES -fsanitize)
  target_compile_definitions(test_cli PRIVATE SANITIZED)
endif()
