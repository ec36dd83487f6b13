// The memory that the kernels take for a wide start. They learn it only as they go, which is too late for advice.
#pragma once

#include <cstdint>

#include "solver/poset/poset.hpp"

namespace sortcert {

// A generous estimate for one thread, in bytes. The start has at most kMaxElements elements.
std::uint64_t workspace_bytes(const WidePoset& start);

}  // namespace sortcert
