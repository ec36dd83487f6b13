# cmake -DPROGRAM=sortcheck -DOUTPUT=FILE -P completion.cmake: writes the checker's bash completion.
execute_process(COMMAND ${PROGRAM} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)

# The options whose line in the help goes on with `rest`, joined by `glue`.
function(options result rest glue)
  string(REGEX MATCHALL "\n  (-[a-z],)?--[a-z-]+${rest}" found "${help}")
  list(TRANSFORM found REPLACE ".*[ ,](--[a-z-]+).*" "\\1")
  if(NOT found)
    message(FATAL_ERROR "${PROGRAM} --help lists no option followed by '${rest}'")
  endif()
  list(JOIN found "${glue}" joined)
  set(${result} "${joined}" PARENT_SCOPE)
endfunction()

options(ALL "" " ")
options(WITH_FOLDER " DIR" " | ")
options(WITH_VALUE " [A-CE-Z]" " | ")
configure_file(${CMAKE_CURRENT_LIST_DIR}/completion.bash.in ${OUTPUT} @ONLY)
file(TOUCH ${OUTPUT})
