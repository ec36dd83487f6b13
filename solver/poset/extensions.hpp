// e(P), the number of linear extensions, for one poset at a time. The searches count with solver/kernels instead.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <optional>

#include "solver/poset/poset.hpp"

namespace sortcert {

using WideCount = boost::multiprecision::uint512_t;  // 64! < 2^296

// Gives up on a poset past 32 elements that takes more than a fraction of a second.
std::optional<WideCount> try_extensions(const WidePoset& poset, const Guard& guard = {});

// Throws Error with kResources in place of giving up.
WideCount extensions(const WidePoset& poset);

// The least r with count <= 2^r.
int counting_bound(const WideCount& count);

}  // namespace sortcert
