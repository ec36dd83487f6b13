// Tar files, plain or compressed, whose bytes depend on their members alone.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace sortcert::explain {

// The bytes of each file, by its path.
using Members = std::map<std::string, std::string>;

enum class Compression { kNone, kGzip, kBzip2, kXz, kZstd };

// What the suffix of `path` asks for. Throws Error with kUsage if it promises another kind of archive.
Compression compression_of(const std::string& path);

// The members under `folder`, with no owner and no time. Those that end in .sh are executable.
std::string tar(const std::string& folder, const Members& members, Compression compression);

// The path of the first member, or nothing if the file is not such a tar file.
std::string first_member(const std::string& path);

}  // namespace sortcert::explain
