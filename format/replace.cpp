#include "format/replace.hpp"

#include <unistd.h>

#include <cstring>
#include <filesystem>

#include "format/error.hpp"

namespace sortcert::format {

void require_io(bool done, const char* action, const std::string& path) {
  if (done) return;
  throw Error(Status::kResources, std::string("cannot ") + action + " " + path + ": " + std::strerror(errno));
}

void replace_file(const std::string& path, const std::function<void(std::FILE*)>& fill) {
  std::error_code ignored;
  const bool in_place = std::filesystem::is_other(path, ignored);
  const std::string temporary = path + ".tmp" + std::to_string(getpid());
  if (!in_place) std::filesystem::remove(temporary, ignored);
  Stream stream(in_place ? std::fopen(path.c_str(), "wbe") : std::fopen(temporary.c_str(), "wbxe"));
  require_io(stream != nullptr, "create", path);
  try {
    fill(stream.get());
    require_io(std::fflush(stream.get()) == 0 && std::ferror(stream.get()) == 0, "write", path);
    if (in_place) return;
    require_io(fsync(fileno(stream.get())) == 0, "sync", path);
    require_io(std::fclose(stream.release()) == 0, "close", path);
    require_io(std::rename(temporary.c_str(), path.c_str()) == 0, "replace", path);
  } catch (...) {
    std::filesystem::remove(temporary, ignored);
    throw;
  }
  // The new file is whole and in place, so a directory that cannot be synced is no reason to report a failure.
  const Stream directory(std::fopen((std::filesystem::path(path).parent_path() / ".").c_str(), "re"));
  if (directory) fsync(fileno(directory.get()));
}

}  // namespace sortcert::format
