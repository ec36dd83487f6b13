// Work on a single poset can take seconds and gigabytes, if it is very wide or very symmetric. A guard can end it.
#pragma once

#include <cstdint>
#include <functional>

namespace sortcert {

// Is called, on any thread, before such work takes `bytes` more memory, and now and then with 0. It ends the work by
// throwing.
using Guard = std::function<void(std::uint64_t bytes)>;

}  // namespace sortcert
