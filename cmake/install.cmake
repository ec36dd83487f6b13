# What `cmake --install` and CPack lay out.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The checker's manual and completion come from its --help, so that they add nothing to what an auditor reads.
set(share ${PROJECT_BINARY_DIR}/share)
sortcert_manual(sortcheck sortcheck "check a proof of the least number of comparisons that sorts a poset")
list(TRANSFORM manual_files PREPEND ${share}/)
add_custom_target(sortcheck_manual ALL DEPENDS ${manual_files})

install(TARGETS sortcheck sortcheck-min)
if(SORTCERT_COQ)
  install(PROGRAMS ${PROJECT_BINARY_DIR}/bin/sortcheck-coq TYPE BIN)
endif()
install(DIRECTORY ${share}/man/ TYPE MAN)
install(DIRECTORY ${share}/bash-completion TYPE DATA)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES CITATION.cff CONTRIBUTING.md README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC OPTIONAL)
install(FILES format/certificate.capnp DESTINATION ${CMAKE_INSTALL_DATADIR}/sortcert)

if(TARGET sortcert_world)
  # Only on request, so that no package of the plain programs comes to depend on MPI.
  install(TARGETS sortcert-mpi sortcheck-mpi COMPONENT mpi EXCLUDE_FROM_ALL)
  install(PROGRAMS scripts/sortcert-mpirun TYPE BIN COMPONENT mpi EXCLUDE_FROM_ALL)
endif()

if(SORTCERT_SOLVER)
  install(TARGETS sortcert)
  install(DIRECTORY examples TYPE DOC)
  install(DIRECTORY library/include/ TYPE INCLUDE)
  install(TARGETS sortcert_library EXPORT sortcert-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  # What the library is made of: installed to be linked, without headers.
  install(TARGETS sortcert_format sortcert_runtime sortcheck_lib sortcert_poset sortcert_kernels sortcert_store
                  sortcert_search sortcert_plan sortcert_strategy sortcert_driver
          EXPORT sortcert-targets ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/sortcert)

  set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sortcert)
  install(EXPORT sortcert-targets NAMESPACE sortcert:: DESTINATION ${package_dir})
  write_basic_package_version_file(sortcert-config-version.cmake COMPATIBILITY SameMajorVersion)
  install(FILES cmake/sortcert-config.cmake ${PROJECT_BINARY_DIR}/sortcert-config-version.cmake
          DESTINATION ${package_dir})
endif()
