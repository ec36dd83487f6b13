// The kernels' buffers grow but never shrink, and so cost nothing once warm.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "solver/kernels/kernels.hpp"

namespace sortcert {

// While it lives, `guard` hears of this thread's large buffers and slow steps. They lie too deep in the kernels to hand
// it to each.
class Guarded {
 public:
  explicit Guarded(const Guard& guard) { current = &guard; }
  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;
  ~Guarded() {
    current = nullptr;
    ahead = 0;
  }

  static void ask(std::uint64_t bytes) {
    const std::uint64_t covered = std::min(bytes, ahead);
    ahead -= covered;
    if (current != nullptr && *current) (*current)(bytes - covered);
  }

  // For buffers that are about to grow. The guard does not hear of these bytes again when they ask for themselves.
  static void ask_ahead(std::uint64_t bytes) {
    if (current == nullptr || !*current) return;
    (*current)(bytes);
    ahead += bytes;
  }

 private:
  static inline thread_local const Guard* current = nullptr;
  static inline thread_local std::uint64_t ahead = 0;  // granted, and not yet taken by a buffer
};

// To exactly `count` items, unless it has as many.
template <class T>
void grow(std::vector<T>& buffer, std::size_t count) {
  if (buffer.size() >= count) return;
  constexpr std::size_t kLarge = 1 << 20;
  if (count * sizeof(T) >= kLarge) Guarded::ask(count * sizeof(T));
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
