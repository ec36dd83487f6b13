#include "checker/report.hpp"

#include <unistd.h>

#include <utility>

#include "checker/rules.hpp"

namespace sortcert::checker {
namespace {

constexpr double kLayerWork = 3;  // a class of a layer takes about as long as this many obligations

std::string json_text(const std::string& text) {
  std::string escaped;
  for (const char c : text) escaped += (c == '"' || c == '\\' ? "\\" : "") + std::string(1, c);
  return text.empty() ? "null" : '"' + escaped + '"';
}

void to_stderr(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

std::string harmless(const std::string& text) {
  std::string out;
  for (const unsigned char c : text) {
    out += c >= ' ' && c <= '~' ? std::string(1, static_cast<char>(c)) : fmt::format("\\x{:02x}", c);
    if (out.ends_with("VERIFIED")) out.replace(out.size() - 1, 1, "\\x44");
  }
  return out;
}

Report::Report(bool json, bool quiet, std::string version)
    : json_(json), quiet_(quiet), terminal_(!quiet && isatty(STDERR_FILENO) != 0), version_(std::move(version)) {}

void Report::comment(const std::string& line) const {
  if (json_ && quiet_) return;
  std::fputs(("c " + line + "\n").c_str(), json_ ? stderr : stdout);
  std::fflush(stdout);
}

void Report::begin(const format::File& file, const Statement& claim) {
  const Poset start = check_start(file.certificate.start);
  sha256_ = file.sha256;
  start_ = fmt::format("{} elements with the covers {}", start.n, start.text());
  comment(version_);
  comment(fmt::format("certificate of {} bytes, SHA-256 {}", file.bytes, sha256_));
  if (claim.subject == "S(P)") comment("P has " + start_);
  if (const auto& proof = file.certificate.strategy) comment(fmt::format("strategy: {} nodes", proof->nodes.size()));
  if (const auto& proof = file.certificate.refutation) {
    Count classes = 0;
    Count obligations = 0;
    std::uint64_t largest_layer = 0;
    for (const auto& layer : proof->layers) classes += layer.size, largest_layer = std::max(largest_layer, layer.size);
    for (const auto bound : proof->obligations) obligations += bound;
    comment(fmt::format("refutation: {} nodes; declared work: {} classes in layers, at most {} obligations",
                        proof->nodes.size(), classes, obligations));
    work_ = kLayerWork * static_cast<double>(classes) + static_cast<double>(obligations);
    const auto key = static_cast<double>(key_width(start.n) * sizeof(Word));
    least_bytes_ = (64 << 20) + static_cast<double>(proof->nodes.size()) * (3 + key) +
                   static_cast<double>(largest_layer) * 2 * key;
    all_bytes_ = least_bytes_ + key * static_cast<double>(classes + Count{5} * std::ranges::max(proof->obligations));
  }
}

void Report::resumed() {
  resumed_ = true;
  comment("resumed: this check trusts the results that an earlier run saved in the work directory");
}

std::string Report::time_left(double work_done) {
  if (first_done_ < 0 || work_done <= first_done_ || seconds() < first_time_ + 1) return "";
  const double left = std::max(0.0, work_ - work_done) * (seconds() - first_time_) / (work_done - first_done_);
  return left < 120 ? fmt::format(", about {:.0f} s left", left) : fmt::format(", about {:.0f} min left", left / 60);
}

void Report::progress(const Progress& progress) {
  const double part = static_cast<double>(progress.done) / static_cast<double>(progress.total);
  const double done = done_ + part * latest_;
  memory_ = progress.memory;
  if (first_done_ < 0) first_done_ = done, first_time_ = seconds();
  if (quiet_ || seconds() < shown_ + (terminal_ ? 0.25 : 300)) return;
  shown_ = seconds();
  to_stderr(fmt::format("[{:20}] {}: {} of {}, {} MiB{}{}",
                        std::string(static_cast<int>(20 * std::min(1.0, done / work_)), '#'), progress.target,
                        progress.done, progress.total, memory_ >> 20, time_left(done), terminal_ ? "\x1b[K\r" : "\n"));
}

void Report::level(const Figures& figures) {
  const double took = static_cast<double>(figures.milliseconds) / 1000;
  const auto size = static_cast<double>(figures.size);
  std::string& list = figures.is_layer ? layers_ : obligations_;
  list += fmt::format(R"({}{{"remaining": {}, "size": {}{}, "seconds": {}}})", list.empty() ? "" : ", ", figures.level,
                      figures.size, figures.is_layer ? "" : fmt::format(R"(, "lemmas": {})", figures.lemmas), took);
  done_ += std::exchange(latest_, (figures.is_layer ? kLayerWork : 1) * size);
  if (quiet_ || terminal_ || figures.size == 0) return;
  shown_ = seconds();
  to_stderr(fmt::format("{:11} level {:3}: {:11} classes, {:8.2f} s, {:8.0f} a second, {:5} MiB{}\n",
                        figures.is_layer ? "layer" : "obligations", figures.level, figures.size, took,
                        size / std::max(took, 0.001), memory_ >> 20, time_left(done_)));
}

std::string Report::memory_needed() const {
  if (least_bytes_ == 0) return "";
  return fmt::format(
      "; by its declared sizes this check needs about --memory {:.0f}M with --work-dir, or {:.0f}M without",
      least_bytes_ / (1 << 20), all_bytes_ / (1 << 20));
}

void Report::error(const std::string& message) {
  error_ = harmless(message);
  to_stderr((terminal_ ? "\x1b[Ksortcheck: " : "sortcheck: ") + error_ + "\n");
}

bool Report::end(const std::string& verdict, const std::string& statement) {
  if (terminal_) to_stderr("\x1b[K");
  std::string last = verdict.empty() ? "" : "s " + verdict + (statement.empty() ? "" : " ") + statement + "\n";
  if (json_) {
    last = fmt::format(R"({{"verdict": {}, "statement": {}, "error": {}, "sha256": {}, "version": {}, "start": {}, )"
                       R"("resumed": {}, "seconds": {:.3f}, "layers": [{}], "obligations": [{}]}})"
                       "\n",
                       json_text(verdict), json_text(statement), json_text(error_), json_text(sha256_),
                       json_text(version_), json_text(start_), resumed_, seconds(), layers_, obligations_);
  } else if (!statement.empty()) {
    comment(fmt::format("checked in {:.2f} s", seconds()));
  }
  return std::ferror(stdout) == 0 && std::fputs(last.c_str(), stdout) >= 0 && std::fflush(stdout) == 0;
}

}  // namespace sortcert::checker
