#include "solver/cli/certificate_file.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <optional>

#include "format/file.hpp"
#include "format/sha256.hpp"
#include "format/statement.hpp"
#include "runtime/files.hpp"
#include "runtime/signals.hpp"

namespace sortcert::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kSuffix = ".cert";

std::optional<format::Certificate> certificate_at(const std::string& path) {
  try {
    return format::read(path).certificate;
  } catch (const Error& error) {
    if (error.status != Status::kBadInput) throw;
    return std::nullopt;
  }
}

bool is_certificate(const std::string& path) { return certificate_at(path).has_value(); }

// The certificate in the file, if it states something that `newer` does not.
std::optional<format::Certificate> unimplied(const runtime::Destination& file, const format::Certificate& newer) {
  if (file.is_stream()) return std::nullopt;
  std::optional<format::Certificate> old = certificate_at(file.path());
  const bool same_start = old && old->start.below == newer.start.below;
  if (same_start && format::statement_of(newer).implies(format::statement_of(*old))) return std::nullopt;
  return old;
}

// s16.cert becomes s16.MARK.cert.
std::string marked(const std::string& path, const std::string& mark) {
  const std::string stem = path.ends_with(kSuffix) ? path.substr(0, path.size() - kSuffix.size()) : path;
  return fmt::format("{}.{}{}", stem, mark, kSuffix);
}

// The first name beside the file that is free, or has this certificate already.
std::string name_to_keep(const std::string& path, const format::Certificate& old) {
  for (int number = 1;; ++number) {
    std::string name = marked(path, number == 1 ? "old" : fmt::format("old-{}", number));
    if (!fs::exists(fs::symlink_status(name)) || (fs::is_regular_file(name) && certificate_at(name) == old))
      return name;
  }
}

// The old file is under one name or both at every moment. A link takes no room, but not every file system has links.
void write_and_keep(const runtime::Destination& file, std::string_view bytes, const std::string& kept) {
  if (fs::exists(kept)) return file.write(bytes);
  std::error_code error;
  fs::create_hard_link(file.path(), kept, error);
  if (error) runtime::replace_file(kept, runtime::read_file(file.path(), format::kMaxBytes));
  try {
    file.write(bytes);
  } catch (...) {
    fs::remove(kept, error);
    throw;
  }
}

}  // namespace

CertificateFile::CertificateFile(const std::string& path, bool force)
    : destination_({.name = "certificate", .suffix = kSuffix, .binary = true, .is_one = is_certificate}, path, force),
      force_(force) {}

Written CertificateFile::write(const format::Certificate& certificate, const Console& console) const {
  const std::string bytes = format::encode(certificate);
  const std::string& path = destination_.path();
  if (destination_.is_stream()) {
    // A write to a file is finished whatever signal comes, but a pipe may block for ever.
    runtime::release_stop_signals();
    destination_.write(bytes);
    return {.path = path};
  }
  Written written{.path = path, .sha256 = format::sha256(bytes), .bytes = bytes.size()};
  if (const std::optional<format::Certificate> old = force_ ? std::nullopt : unimplied(destination_, certificate)) {
    written.kept = name_to_keep(path, *old);
    write_and_keep(destination_, bytes, written.kept);
    console.comment(
        fmt::format("{} stated {}, and is kept as {}", path, format::statement_of(*old).text(), written.kept));
  } else {
    destination_.write(bytes);
  }
  return written;
}

Written CertificateFile::write_partial(const format::Certificate& certificate, const Console& console) const {
  const std::optional<format::Certificate> old = unimplied(destination_, certificate);
  if (!old || old->start.below != certificate.start.below) return write(certificate, console);
  const std::string& path = destination_.path();
  Written written = CertificateFile(marked(path, "partial"), /*force=*/false).write(certificate, console);
  console.comment(fmt::format("{} states {}, and is left alone", path, format::statement_of(*old).text()));
  return written;
}

}  // namespace sortcert::cli
