// The kernels' buffers grow but never shrink, and so cost nothing once warm.
#pragma once

#include <cstddef>
#include <vector>

#include "solver/kernels/kernels.hpp"

namespace sortcert {

// While it lives, `reserve` hears of this thread's large buffers. They lie too deep in the kernels to hand it to each.
class GrowthWatch {
 public:
  explicit GrowthWatch(const Reserve& reserve) { current = &reserve; }
  GrowthWatch(const GrowthWatch&) = delete;
  GrowthWatch& operator=(const GrowthWatch&) = delete;
  ~GrowthWatch() { current = nullptr; }

  static void announce(std::size_t bytes) {
    constexpr std::size_t kLarge = 1 << 20;
    if (bytes >= kLarge && current != nullptr && *current) (*current)(bytes);
  }

 private:
  static inline thread_local const Reserve* current = nullptr;
};

// To exactly `count` items, unless it has as many.
template <class T>
void grow(std::vector<T>& buffer, std::size_t count) {
  if (buffer.size() >= count) return;
  GrowthWatch::announce(count * sizeof(T));
  buffer.reserve(count);
  buffer.resize(count);
}

// Room for at least `count` items.
template <class T>
T* room(std::vector<T>& buffer, std::size_t count) {
  if (buffer.size() < count) [[unlikely]] {
    grow(buffer, count + count / 4);
  }
  return buffer.data();
}

}  // namespace sortcert
