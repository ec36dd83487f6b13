#include "runtime/files.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>

namespace sortcert::runtime {
namespace {

constexpr const char* kTemporarySuffix = ".tmp";

void write_all(std::FILE* stream, std::string_view bytes, const std::string& name) {
  const bool buffered = bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size();
  require_io(buffered && std::fflush(stream) == 0, "write", name);
}

// The new file is whole and in place by now, so a directory that cannot be synced is no reason to report a failure.
void sync_directory_of(const std::filesystem::path& path) {
  const Stream directory(std::fopen((path.parent_path() / ".").c_str(), "re"));
  if (directory) fsync(fileno(directory.get()));
}

}  // namespace

std::string read_file(const std::string& path, std::size_t limit) {
  const std::string name = path == "-" ? "standard input" : path;
  const Stream file(path == "-" ? nullptr : std::fopen(path.c_str(), "rbe"));
  std::FILE* stream = path == "-" ? stdin : file.get();
  std::string bytes;
  std::array<char, 1 << 14> buffer{};
  while (stream != nullptr && std::feof(stream) == 0 && std::ferror(stream) == 0) {
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), stream));
    if (bytes.size() > limit) {
      throw Error(Status::kBadInput, name + " is longer than the limit of " + std::to_string(limit) + " bytes");
    }
  }
  if (stream != nullptr && std::ferror(stream) == 0) return bytes;
  require_io(errno != ENOMEM && errno != EMFILE && errno != ENFILE, "read", name);
  throw Error(Status::kBadInput, "cannot read " + name + ": " + std::strerror(errno));
}

void print(std::FILE* stream, std::string_view bytes) {
  write_all(stream, bytes, stream == stdout ? "standard output" : "standard error");
}

void replace_file(const std::string& path, std::string_view bytes) {
  std::error_code ignored;
  const bool in_place = std::filesystem::is_other(path, ignored);
  const std::string temporary = temporary_name(path);
  if (!in_place) std::filesystem::remove(temporary, ignored);
  Stream stream(in_place ? std::fopen(path.c_str(), "wbe") : std::fopen(temporary.c_str(), "wbxe"));
  require_io(stream != nullptr, "create", path);
  try {
    write_all(stream.get(), bytes, path);
    if (in_place) return;
    require_io(fsync(fileno(stream.get())) == 0, "sync", path);
    require_io(std::fclose(stream.release()) == 0, "close", path);
    require_io(std::rename(temporary.c_str(), path.c_str()) == 0, "replace", path);
  } catch (...) {
    std::filesystem::remove(temporary, ignored);
    throw;
  }
  sync_directory_of(path);
}

std::string temporary_name(const std::string& path) { return path + kTemporarySuffix + std::to_string(getpid()); }

bool is_temporary_of(std::string_view original, std::string_view name) {
  return name.starts_with(original) && name.substr(original.size()).starts_with(kTemporarySuffix);
}

}  // namespace sortcert::runtime
