#include "solver/cli/target.hpp"

#include <unistd.h>

#include <filesystem>

#include "format/file.hpp"
#include "format/replace.hpp"

namespace sortcert::cli {
namespace {

namespace fs = std::filesystem;
using format::Error;
using format::Status;

// Renaming over a link would replace the link, not the file that the user means.
std::string followed(const std::string& path) {
  if (path == "-" || path == "/dev/stdout") return "-";
  std::error_code ignored;
  return fs::is_symlink(path, ignored) && fs::is_regular_file(path, ignored) ? fs::canonical(path).string() : path;
}

bool is_certificate(const std::string& path) {
  try {
    format::read(path);
    return true;
  } catch (const Error& error) {
    if (error.status != Status::kBadInput) throw;
    return false;
  }
}

}  // namespace

Target::Target(const std::string& path, bool force) : path_(followed(path)), force_(force) {}

bool Target::is_stream() const {
  std::error_code ignored;
  return is_standard_output() || fs::is_other(path_, ignored);
}

bool Target::is_taken() const {
  std::error_code ignored;
  if (is_stream() || !fs::exists(fs::symlink_status(path_, ignored))) return false;
  return fs::is_directory(path_, ignored) || !(force_ || is_certificate(path_));
}

void Target::check() const {
  std::error_code ignored;
  if (is_standard_output()) {
    if (isatty(STDOUT_FILENO) != 0 && !force_) {
      throw Error(Status::kUsage,
                  "a certificate is binary and standard output is a terminal; redirect it, or give --force");
    }
    return format::require_io(::write(STDOUT_FILENO, "", 0) == 0, "write", "standard output");
  }
  if (is_stream()) return format::require_io(access(path_.c_str(), W_OK) == 0, "write", path_);
  if (fs::is_directory(path_, ignored)) throw Error(Status::kUsage, path_ + " is a directory; -o names a file");
  if (is_taken()) {
    throw Error(
        Status::kUsage,
        path_ + " exists and cannot be read as a whole certificate; give another -o FILE, or --force to replace it");
  }
  // Permissions alone would not show a read-only or full disk, or a name that is too long.
  const std::string trial = path_ + ".tmp" + std::to_string(getpid());
  fs::remove(trial, ignored);
  const format::Stream stream(std::fopen(trial.c_str(), "wbxe"));
  format::require_io(stream != nullptr, "create", path_);
  fs::remove(trial, ignored);
  format::require_io(std::fputc(0, stream.get()) == 0 && std::fflush(stream.get()) == 0, "write", path_);
}

void Target::write(const format::Certificate& certificate) const {
  if (!is_taken()) return format::write(certificate, path_);
  const std::string beside = path_ + "." + std::to_string(getpid()) + ".cert";
  format::write(certificate, beside);
  throw Error(Status::kResources,
              path_ + " appeared during the search and was left alone; the certificate is " + beside);
}

}  // namespace sortcert::cli
