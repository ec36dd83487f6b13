// The memory budget. Whatever grows with the proof is allocated from here.
#pragma once

#include <algorithm>
#include <atomic>
#include <memory_resource>
#include <new>
#include <vector>

namespace sortcert::checker {

template <class T>
using Buffer = std::pmr::vector<T>;

// For a vector whose new elements are left unset, so that threads, not the one that resizes it, first touch its pages.
template <class T>
struct LeavingUnset : std::pmr::polymorphic_allocator<T> {
  using std::pmr::polymorphic_allocator<T>::polymorphic_allocator;
  void construct(T* /*element*/) {}
};

// As against a plain bad_alloc, which says that the system has no more to give.
struct OverBudget : std::bad_alloc {};

// Throws OverBudget rather than pass the budget. Every block starts on a cache line.
class Memory : public std::pmr::memory_resource {
 public:
  Memory(std::size_t budget, std::size_t in_use) : budget_(budget), used_(in_use) {}

  [[nodiscard]] std::size_t used() const { return used_; }
  [[nodiscard]] std::size_t left() const { return budget_ - std::min(budget_, used()); }

 private:
  void* do_allocate(std::size_t bytes, std::size_t alignment) override;
  void do_deallocate(void* block, std::size_t bytes, std::size_t alignment) override;
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }

  std::size_t budget_;
  std::atomic<std::size_t> used_;
};

}  // namespace sortcert::checker
