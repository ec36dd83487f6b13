set(MPI_CXX_SKIP_MPICXX ON)  # only the C interface is used
find_package(MPI COMPONENTS CXX)
if(NOT MPI_FOUND)
  message(STATUS "There is no MPI, so sortcert-mpi and sortcheck-mpi are left out")
  return()
endif()

add_library(sortcert_world STATIC world.cpp)
target_link_libraries(sortcert_world PUBLIC sortcert_format fmt PRIVATE MPI::MPI_CXX)

add_executable(sortcert-mpi sortcert.cpp)
target_link_libraries(sortcert-mpi PRIVATE sortcert_world sortcert_cli)

add_executable(sortcheck-mpi sortcheck.cpp check/exchange.cpp check/shares.cpp)
target_link_libraries(sortcheck-mpi PRIVATE sortcert_world sortcheck_lib Threads::Threads)
target_compile_definitions(sortcheck-mpi PRIVATE SORTCHECK_VERSION="${PROJECT_VERSION}")
# The two share inline functions, and the linker may take either copy.
target_compile_options(sortcheck-mpi PRIVATE $<TARGET_PROPERTY:sortcheck_lib,COMPILE_OPTIONS>)

if(SORTCERT_INSTALL)
  include(GNUInstallDirs)
  # Only on request, so that no package of the plain programs comes to depend on MPI.
  install(TARGETS sortcert-mpi sortcheck-mpi COMPONENT mpi EXCLUDE_FROM_ALL)
endif()
