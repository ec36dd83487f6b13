find_package(Boost 1.74 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp poset/*.cpp kernels/*.cpp store/*.cpp search/*.cpp plan/*.cpp emit/*.cpp)
add_library(sortcert_solver STATIC ${sources})
target_link_libraries(sortcert_solver PUBLIC sortcert_format Threads::Threads PRIVATE $<BUILD_INTERFACE:Boost::headers>)
# Sampling chooses the band, so its arithmetic must round alike on every processor.
target_compile_options(sortcert_solver PRIVATE -ffp-contract=off)
# Each of these compiles the generic kernels anew, so no two can share a unit.
set_source_files_properties(kernels/portable.cpp kernels/avx2.cpp kernels/avx512.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

foreach(part input explain cli)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt)
    add_subdirectory(${part})
  endif()
endforeach()
