#include "checker/fast/sets/memory.hpp"

#include <sys/mman.h>

#include <cassert>

namespace sortcert::checker {
namespace {

constexpr std::size_t kCacheLine = 64;
constexpr std::size_t kPage = 4096;

// Large blocks come straight from the kernel and go straight back, so that what is freed is no longer resident.
bool is_large(std::size_t bytes) { return bytes >= 8 * kPage; }

// What a block really takes.
std::size_t footprint(std::size_t bytes) { return bytes + (is_large(bytes) ? kPage : 2 * kCacheLine); }

void* take_from_system(std::size_t bytes) {
  if (!is_large(bytes)) return operator new(bytes, std::align_val_t{kCacheLine}, std::nothrow);
  void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) return nullptr;
  madvise(block, bytes, MADV_HUGEPAGE);  // only advice; neighbouring blocks can then share a huge page
  return block;
}

}  // namespace

void* Memory::do_allocate(std::size_t bytes, [[maybe_unused]] std::size_t alignment) {
  assert(alignment <= kCacheLine);
  const bool within_budget = used_.fetch_add(footprint(bytes)) + footprint(bytes) <= budget_;
  void* block = within_budget ? take_from_system(bytes) : nullptr;
  if (block != nullptr) return block;
  used_ -= footprint(bytes);
  if (within_budget) throw std::bad_alloc();
  throw OverBudget();
}

void Memory::do_deallocate(void* block, std::size_t bytes, std::size_t /*alignment*/) {
  if (is_large(bytes)) {
    munmap(block, bytes);
  } else {
    operator delete(block, std::align_val_t{kCacheLine});
  }
  used_ -= footprint(bytes);
}

}  // namespace sortcert::checker
