# Read by find_package(sortcert). Gives the target sortcert::sortcert.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/sortcert-targets.cmake)
