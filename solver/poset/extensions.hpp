// e(P), the number of linear extensions, for one poset at a time. The searches count with solver/kernels instead.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>

#include "solver/poset/poset.hpp"

namespace sortcert {

using WideCount = boost::multiprecision::uint512_t;  // 64! < 2^296

// Throws Error with kResources if a connected part has too many down-sets to count.
WideCount extensions(const WidePoset& poset);

}  // namespace sortcert
