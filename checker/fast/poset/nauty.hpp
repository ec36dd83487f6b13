// All that the checker asks of nauty: an order of a coloured graph's vertices that does not depend on their numbers.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace sortcert::checker {

// Bit u of neighbours[v] says that u and v are adjacent. `order` lists the vertices, at most 64, by rising colour.
// Those of one colour are put in such an order that isomorphic coloured graphs come out as the same graph.
void break_ties(std::span<const std::uint64_t> neighbours, std::span<const std::uint32_t> colours,
                std::span<int> order);

// Such as "nauty 2.8.6". Another version may break ties in another way.
std::string nauty_version();

}  // namespace sortcert::checker
