# sortcert_manual(PROGRAM HELP_TARGET SUMMARY): makes the program's man page and bash completion, under share/ in the
# build folder, from what HELP_TARGET prints for --help. Sets manual_files to their paths from there.
find_program(HELP2MAN_PROGRAM help2man)
if(NOT HELP2MAN_PROGRAM)
  message(STATUS "There is no help2man, so there will be no man pages")
endif()

function(sortcert_manual program help_target summary)
  set(share ${PROJECT_BINARY_DIR}/share)
  set(completion bash-completion/completions/${program})
  set(page man/man1/${program}.1)
  set(generator ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/completion.awk)
  set(scratch ${PROJECT_BINARY_DIR}/manual)
  file(MAKE_DIRECTORY ${scratch} ${share}/bash-completion/completions ${share}/man/man1)
  add_custom_command(
    OUTPUT ${share}/${completion}
    COMMAND ${help_target} --help > ${program}.help
    COMMAND awk -v program=${program} -f ${generator} ${program}.help > ${share}/${completion}
    DEPENDS ${help_target} ${generator} WORKING_DIRECTORY ${scratch} VERBATIM)
  set(files ${completion})
  if(HELP2MAN_PROGRAM)
    add_custom_command(
      OUTPUT ${share}/${page}
      # help2man takes the name from the file.
      COMMAND ${CMAKE_COMMAND} -E create_symlink $<TARGET_FILE:${help_target}> ${program}
      COMMAND ${HELP2MAN_PROGRAM} --no-info --name=${summary} --version-string=${PROJECT_VERSION}
              --output=${share}/${page} ./${program}
      DEPENDS ${help_target} WORKING_DIRECTORY ${scratch} VERBATIM)
    list(APPEND files ${page})
  endif()
  set(manual_files ${files} PARENT_SCOPE)
endfunction()
