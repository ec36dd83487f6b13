# What `cmake --install` and CPack lay out. The checker alone, and a proof's bundle, have only part of the source tree.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The checker's manual and completion come from its --help, so that they add nothing to what an auditor reads.
set(share ${PROJECT_BINARY_DIR}/share)
set(completion ${share}/bash-completion/completions/sortcheck)
set(manual ${share}/man/man1/sortcheck.1)
file(MAKE_DIRECTORY ${share}/man/man1)
add_custom_command(
  OUTPUT ${completion}
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:sortcheck> -DOUTPUT=${completion} -P
          ${CMAKE_CURRENT_LIST_DIR}/completion.cmake
  DEPENDS sortcheck cmake/completion.cmake cmake/completion.bash.in VERBATIM)
find_program(HELP2MAN_PROGRAM help2man)
if(HELP2MAN_PROGRAM)
  add_custom_command(
    OUTPUT ${manual}
    COMMAND ${HELP2MAN_PROGRAM} --no-info --version-string=${PROJECT_VERSION} --output=${manual}
            --include=${CMAKE_CURRENT_LIST_DIR}/sortcheck.h2m.in $<TARGET_FILE:sortcheck>
    DEPENDS sortcheck cmake/sortcheck.h2m.in VERBATIM)
else()
  message(STATUS "There is no help2man, so sortcheck gets no man page")
  set(manual "")
endif()
add_custom_target(sortcheck_manual ALL DEPENDS ${completion} ${manual})

install(TARGETS sortcheck)
install(DIRECTORY ${share}/man/ TYPE MAN)
install(DIRECTORY ${share}/bash-completion TYPE DATA)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES CITATION.cff README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC OPTIONAL)
install(FILES format/certificate.capnp DESTINATION ${CMAKE_INSTALL_DATADIR}/sortcert)

if(SORTCERT_SOLVER)
  install(TARGETS sortcert)
  install(DIRECTORY examples TYPE DOC)
  install(DIRECTORY library/include/ TYPE INCLUDE)
  install(TARGETS sortcert_library EXPORT sortcert-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  # What the library is made of: installed to be linked, without headers.
  install(TARGETS sortcert_format sortcert_solver sortcheck_lib EXPORT sortcert-targets
          ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/sortcert)

  set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sortcert)
  install(EXPORT sortcert-targets NAMESPACE sortcert:: DESTINATION ${package_dir})
  write_basic_package_version_file(sortcert-config-version.cmake COMPATIBILITY SameMajorVersion)
  install(FILES cmake/sortcert-config.cmake ${PROJECT_BINARY_DIR}/sortcert-config-version.cmake
          DESTINATION ${package_dir})
endif()
