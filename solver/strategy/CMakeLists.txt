sortcert_folder(sortcert_strategy USES sortcert_poset)
# Vectors pass only between functions that are inlined, so how a call would pass them does not matter.
target_compile_options(sortcert_strategy PUBLIC $<BUILD_INTERFACE:-Wno-psabi> PRIVATE -fno-math-errno)

# Writes guide_weights.inc; the first line of that file gives the arguments.
add_executable(train-guide main.cpp)
target_link_libraries(train-guide PRIVATE sortcert_strategy)
