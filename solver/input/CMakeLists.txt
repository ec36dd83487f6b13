find_package(Boost CONFIG REQUIRED COMPONENTS graph)
find_package(ICU REQUIRED COMPONENTS uc)  # Boost.Graph's DOT reader depends on it already.

sortcert_folder(sortcert_input USES sortcert_poset LIBRARIES PRIVATE Boost::graph ICU::uc)
