find_package(Boost REQUIRED COMPONENTS graph)
find_package(ICU REQUIRED COMPONENTS uc)  # Boost.Graph's DOT reader depends on it already.
find_package(fmt REQUIRED)

add_library(sortcert_input STATIC builder.cpp digraph6.cpp dot.cpp dot_tokens.cpp input.cpp relations.cpp rows.cpp table.cpp text.cpp)
target_link_libraries(sortcert_input PUBLIC sortcert_solver PRIVATE Boost::graph ICU::uc fmt::fmt)
