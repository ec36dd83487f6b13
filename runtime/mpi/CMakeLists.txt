set(MPI_CXX_SKIP_MPICXX ON)  # only the C interface is used
find_package(MPI COMPONENTS CXX GLOBAL)
if(NOT MPI_FOUND)
  message(STATUS "There is no MPI, so sortcert-mpi and sortcheck-mpi are left out")
  return()
endif()
sortcert_folder(sortcert_world USES sortcert_runtime LIBRARIES PRIVATE MPI::MPI_CXX)
