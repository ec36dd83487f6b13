// What the machine offers, and what this process holds of it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace sortcert {

// Five sixths of the machine's memory or of this process's cgroup limit, whichever is less.
std::uint64_t default_memory();

std::uint64_t resident_bytes();

// Hands the allocator's free pages back to the system.
void trim_memory();

// Asks for huge pages, which make look-ups in a large table much cheaper. Best called before the pages are touched.
void prefer_huge_pages(void* begin, std::size_t bytes);

// Rounded up, in the spelling that --memory takes: "512M".
std::string mebibytes(std::uint64_t bytes);

}  // namespace sortcert
