// Whole files, read and written. A write leaves the old file or the whole new one, whenever the machine stops.
#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include "format/stream.hpp"
#include "runtime/error.hpp"

namespace sortcert::runtime {

// "-" is standard input. Throws Error with kBadInput if the file cannot be read, or has more than `limit` bytes.
std::string read_file(const std::string& path, std::size_t limit);

// Writes to standard output or standard error, and flushes. Throws Error with kResources.
void print(std::FILE* stream, std::string_view bytes);

// Writes temporary_name(path), syncs it, renames it and syncs its directory. A device or a pipe is written in place.
// Throws Error with kResources, and then leaves `path` as it was.
void replace_file(const std::string& path, std::string_view bytes);

// `path`.tmp<process id>. A process that is killed in mid-write leaves this file behind.
std::string temporary_name(const std::string& path);

// Whether `name` is that of a temporary of the file `original`, from any process.
bool is_temporary_of(std::string_view original, std::string_view name);

}  // namespace sortcert::runtime
