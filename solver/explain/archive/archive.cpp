#include "solver/explain/archive/archive.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <map>

#include "format/sha256.hpp"
#include "runtime/embedded.hpp"
#include "runtime/files.hpp"
#include "solver/explain/output.hpp"
#include "solver/explain/summary.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {

const runtime::EmbeddedFiles& bundled_files();

namespace {

constexpr std::string_view kFolderPrefix = "sortcert-proof-";

// A tar file begins with a member's path.
bool is_bundle(const std::string& path) { return begins_with(path, kFolderPrefix); }

constexpr Output::Kind kBundle = {.name = "bundle", .suffix = ".tar", .binary = true, .is_one = is_bundle};
constexpr std::size_t kMaxLogBytes = 16 << 20;
constexpr std::size_t kBlock = 512;

using Members = std::map<std::string, std::string_view>;

using format::sha256;

std::string log_of(const Subject& subject, const std::string& path) {
  std::string log = runtime::read_file(path, kMaxLogBytes);
  if (log.find(subject.file.sha256) == std::string::npos) {
    fail(Status::kBadInput, fmt::format("{} is not a log of this certificate: it does not name the SHA-256 {}", path,
                                        subject.file.sha256));
  }
  if (log.find(kVerdict) == std::string::npos) {
    fail(Status::kBadInput, fmt::format("{} is the log of a check that failed or did not finish", path));
  }
  return log;
}

// A POSIX ustar header with no owner and no time. It is written here, and nothing is compressed, so that no library's
// version can change a bundle's bytes.
std::string tar_header(const std::string& path, std::size_t size) {
  constexpr std::size_t kMaxPath = 100, kMaxSize = (std::size_t{1} << 33) - 1;
  if (path.size() > kMaxPath || size > kMaxSize) fail(Status::kBadInput, path + " does not fit a tar file");
  std::string header(kBlock, '\0');
  const auto put = [&](std::size_t offset, std::string_view field) { field.copy(&header[offset], field.size()); };
  put(0, path);
  put(100, path.ends_with(".sh") ? "0000755" : "0000644");
  put(108, "0000000");  // user
  put(116, "0000000");  // group
  put(124, fmt::format("{:011o}", size));
  put(136, "00000000000");  // time
  put(148, "        ");     // the checksum counts its own field as spaces
  put(156, "0");            // a regular file
  put(257, "ustar");
  put(263, "00");  // version
  unsigned checksum = 0;
  for (const char byte : header) checksum += static_cast<unsigned char>(byte);
  put(148, fmt::format("{:06o}", checksum) + '\0');
  return header;
}

std::string tar(const std::string& folder, const Members& members) {
  std::string bytes;
  for (const auto& [path, data] : members) {
    bytes += tar_header(folder + '/' + path, data.size());
    bytes += data;
    bytes.append((kBlock - data.size() % kBlock) % kBlock, '\0');
  }
  return bytes.append(2 * kBlock, '\0');
}

}  // namespace

void archive(const std::string& path, const ArchiveOptions& options, std::ostream& out) {
  if (path == "-" || options.output == "-") {
    fail(Status::kUsage, "archive reads a file and writes a file, not standard input or output");
  }
  const Output output(kBundle, path, options.output, options.force);
  const Subject subject(path);
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) {
    fail(Status::kUsage, fmt::format("archive reads the certificate twice, so {} must be a regular file", path));
  }
  const std::string certificate = runtime::read_file(path, subject.file.bytes);
  if (sha256(certificate) != subject.file.sha256) fail(Status::kBadInput, path + " changed while it was read");
  const std::string log = options.log.empty() ? "" : log_of(subject, options.log);

  const std::string readme =
      replaced(bundled_files().at("solver/explain/archive/bundle/README.md"),
               {{"{{statement}}", subject.statement()},
                {"{{argument}}", argument(subject, Summary(subject))},
                {"{{sha256}}", subject.file.sha256},
                {"{{log}}", log.empty() ? "" : "| `check.log` | the checker's output when the author ran it |\n"}});
  Members members = {{"README.md", readme},
                     {"check.sh", bundled_files().at("solver/explain/archive/bundle/check.sh")},
                     {"proof.cert", certificate}};
  if (!log.empty()) members["check.log"] = log;
  for (const auto& [name, bytes] : bundled_files()) {
    if (!name.starts_with("solver/")) members[std::string(name)] = bytes;
  }
  std::string sums;
  for (const auto& [name, data] : members) sums += fmt::format("{}  {}\n", sha256(data), name);
  members["SHA256SUMS"] = sums;
  output.write(tar(std::string(kFolderPrefix) + subject.file.sha256.substr(0, 12), members), out);
}

}  // namespace sortcert::explain
