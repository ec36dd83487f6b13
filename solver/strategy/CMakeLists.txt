sortcert_folder(sortcert_strategy USES sortcert_poset)
# Vectors pass only between functions that are inlined, so how a call would pass them does not matter.
target_compile_options(sortcert_strategy PUBLIC $<BUILD_INTERFACE:-Wno-psabi> PRIVATE -fno-math-errno)
