#include "runtime/destination.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "runtime/files.hpp"

namespace sortcert::runtime {
namespace {

namespace fs = std::filesystem;

bool leads_to_standard_output(const std::string& link) {
  struct stat target {};
  struct stat output {};
  return stat(link.c_str(), &target) == 0 && fstat(STDOUT_FILENO, &output) == 0 && target.st_dev == output.st_dev &&
         target.st_ino == output.st_ino;
}

// Renaming over a link would replace the link, not the file that the user means.
std::string followed(const std::string& path) {
  std::error_code ignored;
  if (path == "-" || !fs::is_symlink(path, ignored)) return path;
  if (leads_to_standard_output(path)) return "-";
  return fs::is_regular_file(path, ignored) ? fs::canonical(path).string() : path;
}

}  // namespace

Destination::Destination(const Kind& kind, const std::string& path, bool force)
    : kind_(kind), path_(followed(path)), force_(force) {}

bool Destination::is_stream() const {
  std::error_code ignored;
  return is_standard_output() || fs::is_other(path_, ignored);
}

bool Destination::is_taken() const {
  std::error_code ignored;
  if (is_stream() || !fs::exists(fs::symlink_status(path_, ignored))) return false;
  return fs::is_directory(path_, ignored) || !(force_ || kind_.is_one(path_));
}

void Destination::spare(const std::string& input) const {
  std::error_code absent;
  if (!is_stream() && fs::equivalent(path_, input, absent)) {
    throw Error(Status::kUsage, path_ + " is the input itself: name another file with -o");
  }
}

void Destination::check() const {
  std::error_code ignored;
  if (is_standard_output()) {
    if (kind_.binary && isatty(STDOUT_FILENO) != 0 && !force_) {
      throw Error(
          Status::kUsage,
          fmt::format("a {} is binary and standard output is a terminal; redirect it, or give --force", kind_.name));
    }
    return require_io(::write(STDOUT_FILENO, "", 0) == 0, "write", "standard output");
  }
  if (is_stream()) return require_io(access(path_.c_str(), W_OK) == 0, "write", path_);
  if (fs::is_directory(path_, ignored)) throw Error(Status::kUsage, path_ + " is a directory; -o names a file");
  if (is_taken()) {
    throw Error(
        Status::kUsage,
        fmt::format("{} exists and cannot be read as a whole {}; give another -o FILE, or --force to replace it", path_,
                    kind_.name));
  }
  try_writing();
}

// Permissions alone would not show a read-only or full disk, or a name that is too long.
void Destination::try_writing() const {
  std::error_code ignored;
  const std::string trial = temporary_name(path_);
  fs::remove(trial, ignored);
  const Stream stream(std::fopen(trial.c_str(), "wbxe"));
  require_io(stream != nullptr, "create", path_);
  fs::remove(trial, ignored);
  require_io(std::fputc(0, stream.get()) == 0 && std::fflush(stream.get()) == 0, "write", path_);
}

void Destination::write(std::string_view bytes) const {
  if (is_standard_output()) return print(stdout, bytes);
  if (!is_taken()) return replace_file(path_, bytes);
  const std::string beside = fmt::format("{}.{}{}", path_, getpid(), kind_.suffix);
  replace_file(beside, bytes);
  throw Error(Status::kResources,
              fmt::format("{} appeared during the search and was left alone; the {} is {}", path_, kind_.name, beside));
}

}  // namespace sortcert::runtime
