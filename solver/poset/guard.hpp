// Work on a single poset can take seconds and gigabytes, if it is very wide or very symmetric. A guard can end it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "format/error.hpp"

namespace sortcert {

// Is called, on any thread, before such work takes `bytes` more memory, and now and then with 0. It ends the work by
// throwing.
using Guard = std::function<void(std::uint64_t bytes)>;

// The memory budget is too small, or no budget would do. The message says what to give instead.
struct MemoryShortage : Error {
  explicit MemoryShortage(const std::string& message) : Error(Status::kResources, message) {}
};

constexpr int kMaxListedDownSets = 1 << 24;

[[noreturn]] inline void too_wide(const std::string& remedy = "") {
  throw MemoryShortage("a poset is too wide for the exact search: it has more than " +
                       std::to_string(kMaxListedDownSets) + " down-sets" + remedy);
}

}  // namespace sortcert
