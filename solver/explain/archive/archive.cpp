#include "solver/explain/archive/archive.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cassert>
#include <filesystem>
#include <regex>

#include "format/sha256.hpp"
#include "runtime/embedded.hpp"
#include "runtime/files.hpp"
#include "solver/explain/archive/log.hpp"
#include "solver/explain/archive/markdown.hpp"
#include "solver/explain/archive/tar.hpp"
#include "solver/explain/output.hpp"
#include "solver/explain/summary.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {

// CMakeLists.txt lists both: what a bundle takes from the source tree, and the files of bundle/.
const runtime::EmbeddedFiles& bundled_sources();
const runtime::EmbeddedFiles& bundle_files();

namespace {

constexpr std::string_view kFolderPrefix = "sortcert-proof-";
constexpr std::size_t kFolderDigits = 12;

bool is_bundle(const std::string& path) {
  return begins_with(path, kFolderPrefix) || first_member(path).starts_with(kFolderPrefix);
}

constexpr Output::Kind kBundle = {.name = "bundle", .suffix = ".tar", .binary = true, .is_one = is_bundle};

// Where a certificate and its logs go, without their suffixes.
struct Place {
  std::string certificate;
  std::string log;
};

// One of several keeps its order, and as much of its name as is safe in any shell and file system.
Place place_of(const std::vector<std::string>& paths, std::size_t index) {
  constexpr std::size_t kMaxNameBytes = 40;
  if (paths.size() == 1) return {.certificate = "proof", .log = "check"};
  const std::string stem = printable(std::filesystem::path(paths[index]).stem().string());
  const std::string name = std::regex_replace(stem, std::regex("[^A-Za-z0-9_]+"), "-").substr(0, kMaxNameBytes);
  const std::string place = fmt::format("proofs/{:0{}}-{}", index + 1, std::to_string(paths.size()).size(), name);
  return {.certificate = place, .log = place};
}

std::string bytes_of(const DecodedCertificate& certificate, const std::string& path) {
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) {
    fail(Status::kUsage, fmt::format("archive reads the certificate twice, so {} must be a regular file", path));
  }
  std::string bytes = runtime::read_file(path, certificate.file.bytes);
  if (format::sha256(bytes) != certificate.file.sha256) fail(Status::kBadInput, path + " changed while it was read");
  return bytes;
}

// A bundle, as its certificates are added.
class Contents {
 public:
  explicit Contents(const ArchiveOptions& options)
      : options_(options),
        logs_(options.logs.begin(), options.logs.end()),
        members_(bundled_sources().begin(), bundled_sources().end()) {}

  void add(const std::string& path, const Place& place) {
    const DecodedCertificate certificate(path);
    const Proof proof = {.path = path,
                         .sha256 = certificate.file.sha256,
                         .statement = format::statement_of(certificate.file.certificate)};
    if (const auto twin = std::ranges::find(proofs_, proof.sha256, &Proof::sha256); twin != proofs_.end()) {
      fail(Status::kUsage, fmt::format("{} and {} are the same certificate; give it once", twin->path, path));
    }
    proofs_.push_back(proof);
    members_[place.certificate + ".cert"] = bytes_of(certificate, path);

    claims_ += fmt::format("\n### {}\n\n{}\n\n", proof.statement.text(), argument(certificate, Summary(certificate)));
    if (certificate.start.pairs() > 0) {
      std::vector<std::string> labels(certificate.labels.size());
      std::ranges::transform(certificate.labels, labels.begin(), as_markdown);
      claims_ += fmt::format("- The elements of P: {}.\n", fmt::join(labels, ", "));
      claims_ += fmt::format("- Its relations follow from: {}.\n", relations(certificate.start, labels));
    }
    claims_ += fmt::format("- The certificate is `{}.cert`, with SHA-256 `{}`.\n", place.certificate, proof.sha256);
    add_logs(proof, place);
  }

  // The whole tar file. Throws Error if a log belongs to no certificate.
  std::string finish(Compression compression) {
    for (const Log& log : logs_) require_used(log);
    members_.insert(bundle_files().begin(), bundle_files().end());
    members_["README.md"] = readme();
    for (auto& [path, bytes] : members_) {
      if (path.starts_with("docs/")) bytes = without_dead_links(path, members_);
    }
    std::string sums;
    for (const auto& [path, bytes] : members_) sums += fmt::format("{}  {}\n", format::sha256(bytes), path);
    members_["SHA256SUMS"] = sums;
    const std::string digest = proofs_.size() == 1 ? proofs_.front().sha256 : format::sha256(sums);
    return tar(std::string(kFolderPrefix) + digest.substr(0, kFolderDigits), members_, compression);
  }

 private:
  struct Proof {
    std::string path;
    std::string sha256;
    format::Statement statement;
  };

  void add_logs(const Proof& proof, const Place& place) {
    int count = 0;
    for (const Log& log : logs_) {
      if (!log.names(proof.sha256)) continue;
      log.require(proof.path, proof.sha256, proof.statement);
      ++count;
      const std::string path = count == 1 ? place.log + ".log" : fmt::format("{}.{}.log", place.log, count);
      members_[path] = log.bytes();
      claims_ += fmt::format("- `{}` is a checker's output on it, as the sender gave it.\n", path);
    }
  }

  void require_used(const Log& log) const {
    if (std::ranges::any_of(proofs_, [&](const Proof& proof) { return log.names(proof.sha256); })) return;
    fail(Status::kBadInput,
         proofs_.size() == 1
             ? fmt::format("{} is not a log of this certificate: no run in it read a file with the SHA-256 {}",
                           log.path(), proofs_.front().sha256)
             : fmt::format("{} is not a log of any of these certificates: no run in it read one", log.path()));
  }

  [[nodiscard]] std::string readme() const {
    std::string title = as_markdown(options_.title);
    if (title.empty()) {
      title = proofs_.size() == 1 ? "A certificate for " + proofs_.front().statement.text()
                                  : counted(proofs_.size(), "certificate") + " on sorting";
    }
    std::vector<std::string> authors(options_.authors.size());
    std::ranges::transform(options_.authors, authors.begin(), as_markdown);
    const std::string byline = authors.empty() ? "" : fmt::format("\n\nBy {}", fmt::join(authors, "; "));
    return replaced(bundle_files().at("README.md"), {{"{{title}}", title + byline}, {"{{claims}}", claims_}});
  }

  const ArchiveOptions& options_;
  std::vector<Log> logs_;
  Members members_;
  std::vector<Proof> proofs_;
  std::string claims_;  // the README's section on each certificate
};

}  // namespace

void archive(const std::vector<std::string>& paths, const ArchiveOptions& options, std::ostream& out) {
  assert(!paths.empty());
  if (std::ranges::count(paths, "-") > 0 || options.output == "-") {
    fail(Status::kUsage, "archive reads a file and writes a file, not standard input or output");
  }
  const std::string target = options.output.empty() && paths.size() > 1 ? "proofs.tar" : options.output;
  const Compression compression = compression_of(target);
  const runtime::Destination destination(kBundle, target, options.force);
  for (const std::string& path : paths) destination.spare(path);
  for (const std::string& path : options.logs) destination.spare(path);
  const Output output(kBundle, paths.front(), target, options.force);

  Contents contents(options);
  for (std::size_t index = 0; index < paths.size(); ++index) contents.add(paths[index], place_of(paths, index));
  output.write(contents.finish(compression), out);
}

}  // namespace sortcert::explain
