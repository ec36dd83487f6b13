find_program(COQCHK coqchk REQUIRED)
get_target_property(proofs sortcheck_coq_ocaml PROOFS)
set(here ${CMAKE_CURRENT_SOURCE_DIR})

sortcheck_coq_program(sortcheck_coq_liar liar.ml)
sortcheck_coq_program(test_coq_classes classes.ml)
set_target_properties(sortcheck_coq_liar test_coq_classes
                      PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

sortcert_command_test(coq_kernel LABEL slow COMMAND ${COQCHK} -silent -Q ${proofs} Sortcheck Sortcheck.Theorem
                      Sortcheck.Examples)
sortcert_command_test(coq_assumptions LABEL slow COMMAND python3 -B ${here}/assumptions.py ${COQC} ${proofs})
sortcert_command_test(coq_classes LABEL slow COMMAND test_coq_classes)
sortcert_command_test(coq_command LABEL slow COMMAND python3 -B ${here}/command.py $<TARGET_FILE:sortcheck-coq>)
sortcert_command_test(coq_files LABEL slow COMMAND python3 -B ${here}/files.py $<TARGET_FILE:sortcheck-coq>)
if(SORTCERT_SOLVER)
  sortcert_command_test(coq_trials LABEL slow COMMAND python3 -B ${here}/trials.py $<TARGET_FILE:sortcheck-coq>
                        $<TARGET_FILE:sortcheck_coq_liar> $<TARGET_FILE:trials>)
endif()
