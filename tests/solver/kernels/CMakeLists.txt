sortcert_test(kernels LABEL quick SOURCES kernels_test.cpp LIBRARIES test_known sortcert_kernels sortcert_store)

# For scripts/bench.
add_executable(bench_kernels bench.cpp)
target_link_libraries(bench_kernels PRIVATE sortcert_kernels)
