# Read by cpack before it starts.
if(CPACK_SORTCERT_NATIVE)
  message(FATAL_ERROR "This build runs only on processors like this one. For a package, configure with "
                      "-DSORTCERT_NATIVE=OFF, or run: cmake --workflow --preset package")
endif()
