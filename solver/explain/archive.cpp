#include <fmt/core.h>
#include <sodium.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <map>

#include "format/replace.hpp"
#include "solver/explain/embedded.hpp"
#include "solver/explain/explain.hpp"
#include "solver/explain/output.hpp"
#include "solver/explain/summary.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

constexpr Output::Kind kBundle = {"bundle", ".tar", "sortcert-proof-"};  // a tar file begins with a member's path
constexpr std::size_t kMaxLogBytes = 16 << 20;
constexpr std::size_t kBlock = 512;

using Members = std::map<std::string, std::string_view>;

std::string sha256(std::string_view bytes) {
  std::array<unsigned char, crypto_hash_sha256_BYTES> digest{};
  crypto_hash_sha256(digest.data(), reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
  std::string digits;
  for (const unsigned char byte : digest) digits += fmt::format("{:02x}", byte);
  return digits;
}

std::string contents(const std::string& path, std::size_t limit) {
  const format::Stream stream(std::fopen(path.c_str(), "rb"));
  std::string bytes;
  std::array<char, 1 << 16> buffer{};
  while (stream && std::feof(stream.get()) == 0 && std::ferror(stream.get()) == 0) {
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), stream.get()));
    if (bytes.size() > limit)
      fail(format::Status::kBadInput, fmt::format("{} is longer than {}", path, counted(limit, "byte")));
  }
  if (!stream || std::ferror(stream.get()) != 0) {
    fail(format::Status::kBadInput, fmt::format("cannot read {}: {}", path, std::strerror(errno)));
  }
  return bytes;
}

std::string log_of(const Subject& subject, const std::string& path) {
  std::string log = contents(path, kMaxLogBytes);
  if (log.find(subject.file.sha256) == std::string::npos) {
    fail(format::Status::kBadInput, fmt::format("{} is not a log of this certificate: it does not name the SHA-256 {}",
                                                path, subject.file.sha256));
  }
  if (log.find(kVerdict) == std::string::npos) {
    fail(format::Status::kBadInput, fmt::format("{} is the log of a check that failed or did not finish", path));
  }
  return log;
}

// A POSIX ustar header with no owner and no time. It is written here, and nothing is compressed, so that no library's
// version can change a bundle's bytes.
std::string tar_header(const std::string& path, std::size_t size) {
  constexpr std::size_t kMaxPath = 100, kMaxSize = (std::size_t{1} << 33) - 1;
  if (path.size() > kMaxPath || size > kMaxSize) fail(format::Status::kBadInput, path + " does not fit a tar file");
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
    fail(format::Status::kUsage, "archive reads a file and writes a file, not standard input or output");
  }
  const Output output(kBundle, path, options.output, options.force);
  const Subject subject(path);
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) {
    fail(format::Status::kUsage,
         fmt::format("archive reads the certificate twice, so {} must be a regular file", path));
  }
  const std::string certificate = contents(path, subject.file.bytes);
  if (sha256(certificate) != subject.file.sha256) fail(format::Status::kBadInput, path + " changed while it was read");
  const std::string log = options.log.empty() ? "" : log_of(subject, options.log);

  const std::string readme =
      replaced(embedded("solver/explain/bundle/README.md"),
               {{"{{statement}}", subject.statement()},
                {"{{argument}}", argument(subject, Summary(subject))},
                {"{{sha256}}", subject.file.sha256},
                {"{{log}}", log.empty() ? "" : "| `check.log` | the checker's output when the author ran it |\n"}});
  Members members = {
      {"README.md", readme}, {"check.sh", embedded("solver/explain/bundle/check.sh")}, {"proof.cert", certificate}};
  if (!log.empty()) members["check.log"] = log;
  for (const EmbeddedFile& file : embedded_files()) {
    if (!file.path.starts_with("solver/")) members[std::string(file.path)] = file.bytes;
  }
  std::string sums;
  for (const auto& [name, data] : members) sums += fmt::format("{}  {}\n", sha256(data), name);
  members["SHA256SUMS"] = sums;
  output.write(tar(std::string(kBundle.signature) + subject.file.sha256.substr(0, 12), members), out);
}

}  // namespace sortcert::explain
