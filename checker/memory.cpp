#include "checker/memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace sortcert::checker {

// Large blocks come straight from the kernel, so that what is freed is given back and the budget is what is resident.
constexpr std::size_t kLargeBlock = 1U << 16;

void* Memory::do_allocate(std::size_t bytes, std::size_t alignment) {
  void* block = MAP_FAILED;
  if ((used_ += bytes) <= budget_) {
    if (bytes < kLargeBlock) return std::pmr::new_delete_resource()->allocate(bytes, alignment);
    block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  }
  if (block == MAP_FAILED) {
    used_ -= bytes;
    throw std::bad_alloc();
  }
  madvise(block, bytes, MADV_HUGEPAGE);  // only a hint
  return block;
}

void Memory::do_deallocate(void* block, std::size_t bytes, std::size_t alignment) {
  used_ -= bytes;
  if (bytes < kLargeBlock) return std::pmr::new_delete_resource()->deallocate(block, bytes, alignment);
  munmap(block, bytes);
}

std::uint64_t default_memory() {
  std::uint64_t least = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    // The limit of any enclosing group binds too. The two files are those of cgroup versions 2 and 1.
    for (std::filesystem::path group = line.substr(line.rfind(':') + 1);; group = group.parent_path()) {
      for (const auto& file : {"/sys/fs/cgroup" + group.string() + "/memory.max",
                               "/sys/fs/cgroup/memory" + group.string() + "/memory.limit_in_bytes"}) {
        if (std::uint64_t limit = 0; std::ifstream(file) >> limit) least = std::min(least, limit);
      }
      if (!group.has_relative_path()) break;
    }
  }
  return least / 4 * 3;
}

}  // namespace sortcert::checker
