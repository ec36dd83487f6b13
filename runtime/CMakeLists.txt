sortcert_folder(sortcert_runtime USES sortcert_format
                LIBRARIES PUBLIC fmt Threads::Threads PRIVATE $<BUILD_INTERFACE:Boost::headers>)
sortcert_unoptimized(units.cpp)

if(SORTCERT_MPI)
  add_subdirectory(mpi)
endif()
