sortcert_test(checker LABEL quick SUITES slow SOURCES kernels.cpp rules.cpp work_dir.cpp program.cpp
              LIBRARIES sortcheck_cli NEEDS sortcheck)
if(SORTCERT_SOLVER)
  sortcert_test(check_proof LABEL quick SOURCES library.cpp LIBRARIES sortcert_library sortcert_runtime)
endif()
