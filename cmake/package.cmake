# The Debian package: cmake --workflow --preset package
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The sortcert developers")
set(CPACK_PACKAGE_DESCRIPTION "Finds proofs that sorting n elements, or any poset, takes a given number of
comparisons, and verifies them with a separate small checker.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only a program that links the library needs these.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libcapnp-dev, libfmt-dev, libnauty2-dev, libsodium-dev, libzstd-dev")
set(CPACK_SORTCERT_NATIVE ${SORTCERT_NATIVE})
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/package-guard.cmake)
include(CPack)
