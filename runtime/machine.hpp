// What the machine offers this process, and what the process has used of it.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <iosfwd>

namespace sortcert::runtime {

// Those that this process may run on.
int processors();

// Three quarters of the machine's memory or of this process's cgroup limit, whichever is less.
std::uint64_t default_memory();

// The least memory limit of the control groups in `groups`, which reads as /proc/self/cgroup does, and of all the
// groups above them. `mount` is where their hierarchies are mounted. Without a limit, the greatest number.
std::uint64_t cgroup_memory_limit(std::istream& groups, const std::filesystem::path& mount);

std::uint64_t resident_bytes();
std::uint64_t peak_resident_bytes();
std::chrono::milliseconds processor_time();  // of all threads

// Hands the allocator's free pages back to the system.
void trim_memory();

// Asks for huge pages, which make look-ups in a large table much cheaper. Best called before the pages are touched.
void prefer_huge_pages(void* begin, std::size_t bytes);

}  // namespace sortcert::runtime
