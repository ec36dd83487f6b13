# Sampling chooses the band and a learned guide chooses moves, so arithmetic must round alike on every processor.
add_compile_options(-ffp-contract=off)

# From the bottom up: each folder may use only those before it.
foreach(folder poset kernels store search plan strategy driver input explain cli)
  add_subdirectory(${folder})
endforeach()
