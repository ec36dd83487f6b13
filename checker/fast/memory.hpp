// The memory budget. Whatever grows with the proof is allocated from here.
#pragma once

#include <sys/mman.h>

#include <atomic>
#include <memory_resource>
#include <vector>

namespace sortcert::checker {

template <class T>
using Buffer = std::pmr::vector<T>;

// Throws std::bad_alloc rather than pass the budget. Large blocks come straight from the kernel and go straight back.
class Memory : public std::pmr::memory_resource {
 public:
  Memory(std::size_t budget, std::size_t in_use) : budget_(budget), used_(in_use) {}
  std::size_t used() const { return used_; }
  std::size_t left() const { return budget_ - std::min(budget_, used()); }

 private:
  static constexpr std::size_t kLarge = 1U << 16, kLine = 64;  // a block starts on a cache line

  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    if ((used_ += bytes) > budget_) throw std::bad_alloc();
    if (bytes < kLarge) return std::pmr::new_delete_resource()->allocate(bytes, std::max(alignment, kLine));
    void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) throw std::bad_alloc();
    madvise(block, bytes, MADV_HUGEPAGE);  // only a hint
    return block;
  }
  void do_deallocate(void* block, std::size_t bytes, std::size_t alignment) override {
    used_ -= bytes;
    if (bytes < kLarge) return std::pmr::new_delete_resource()->deallocate(block, bytes, std::max(alignment, kLine));
    munmap(block, bytes);
  }
  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }

  std::size_t budget_;
  std::atomic<std::size_t> used_;
};

}  // namespace sortcert::checker
