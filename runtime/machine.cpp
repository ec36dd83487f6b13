#include "runtime/machine.hpp"

#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <limits>
#include <memory>
#include <string>

namespace sortcert::runtime {

int processors() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

std::uint64_t default_memory() {
  const auto installed = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  std::ifstream groups("/proc/self/cgroup");
  return std::min(installed, cgroup_memory_limit(groups, "/sys/fs/cgroup")) / 4 * 3;
}

std::uint64_t cgroup_memory_limit(std::istream& groups, const std::filesystem::path& mount) {
  std::uint64_t least = std::numeric_limits<std::uint64_t>::max();
  // A line is NUMBER:CONTROLLERS:PATH, and the path may hold colons itself. Version 2 names no controllers.
  std::string number;
  std::string controllers;
  std::string path;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path)) {
    const bool unified = controllers.empty();
    if (!unified && controllers.find("memory") == std::string::npos) continue;
    for (auto group = std::filesystem::path(path).relative_path();; group = group.parent_path()) {
      std::uint64_t limit = 0;
      std::ifstream file(unified ? mount / group / "memory.max"
                                 : mount / controllers / group / "memory.limit_in_bytes");
      if (file >> limit) least = std::min(least, limit);
      if (group.empty()) break;
    }
  }
  return least;
}

std::uint64_t resident_bytes() {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * sysconf(_SC_PAGESIZE);
}

// getrusage() would give the size of a large parent, which a process inherits across exec.
std::uint64_t peak_resident_bytes() {
  std::ifstream status("/proc/self/status");
  std::uint64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kibibytes;
  }
  return kibibytes * 1024;
}

std::chrono::milliseconds processor_time() { return std::chrono::milliseconds(std::clock() / (CLOCKS_PER_SEC / 1000)); }

void trim_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void prefer_huge_pages(void* begin, std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (std::align(kHugePage, kHugePage, begin, bytes) != nullptr) {
    madvise(begin, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);  // only advice, so a refusal is no error
  }
}

}  // namespace sortcert::runtime
