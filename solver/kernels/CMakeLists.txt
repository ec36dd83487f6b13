sortcert_folder(sortcert_kernels USES sortcert_poset)
# Three of the sources compile the generic kernels anew, so no two of them can share a unit.
set_target_properties(sortcert_kernels PROPERTIES UNITY_BUILD OFF)
