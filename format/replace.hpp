// Writing that leaves either the old file or the whole new one, whenever the program or the machine stops.
#pragma once

#include <cstdio>
#include <functional>
#include <memory>
#include <string>

namespace sortcert::format {

struct Closer {
  void operator()(std::FILE* stream) const { static_cast<void>(std::fclose(stream)); }
};
using Stream = std::unique_ptr<std::FILE, Closer>;

// Unless `done`, throws Error with kResources that names the action, the path and the cause in errno.
void require_io(bool done, const char* action, const std::string& path);

// Lets `fill` write `path`.tmp<process id>, then syncs it, renames it and syncs its directory.
// A device or a pipe at `path` is written in place.
void replace_file(const std::string& path, const std::function<void(std::FILE*)>& fill);

}  // namespace sortcert::format
