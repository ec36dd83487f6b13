sortcert_folder(sortcert_poset USES sortcert_runtime LIBRARIES PUBLIC $<BUILD_INTERFACE:Boost::headers>)
