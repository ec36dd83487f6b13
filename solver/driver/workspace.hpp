// The memory that the kernels take for a wide start. They learn it only as they go, which is too late for advice.
#pragma once

#include <cstdint>
#include <optional>

#include "solver/poset/poset.hpp"

namespace sortcert {

// A generous estimate for one thread, in bytes, or nothing if the start has more down-sets than the kernels list. It
// has at most kMaxElements elements.
std::optional<std::uint64_t> workspace_bytes(const WidePoset& start);

}  // namespace sortcert
