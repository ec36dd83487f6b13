// The memory budget. Whatever grows with the proof is allocated from here.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <memory_resource>

namespace sortcert::checker {

// Three quarters of the machine's memory, or of its control group's limit if that is less.
std::uint64_t default_memory();

// Throws std::bad_alloc rather than pass the budget.
class Memory : public std::pmr::memory_resource {
 public:
  Memory(std::uint64_t budget, std::uint64_t in_use) : budget_(budget), used_(in_use) {}
  std::uint64_t used() const { return used_; }
  std::uint64_t left() const { return budget_ - std::min(budget_, used()); }

 private:
  void* do_allocate(std::size_t bytes, std::size_t alignment) override;
  void do_deallocate(void* block, std::size_t bytes, std::size_t alignment) override;
  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }

  std::uint64_t budget_;
  std::atomic<std::uint64_t> used_;
};

}  // namespace sortcert::checker
