sortcert_test(solver_posets SOURCES known.cpp poset_test.cpp LIBRARIES sortcert_solver)
