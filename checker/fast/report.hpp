// What sortcheck prints. Nothing here bears on what the verdict is.
#pragma once

#include <unistd.h>

#include "checker/fast/rules.hpp"
#include "runtime/machine.hpp"

namespace sortcert::checker {

struct Report {
  bool json = false, quiet = false, resumed = false;
  std::string version, sha256, start, error, needs;

  void comment(const std::string& line) const {
    if (!json || !quiet) std::fputs(("c " + line + "\n").c_str(), json ? stderr : stdout), std::fflush(stdout);
  }

  void name(const format::File& file) {
    comment(fmt::format("{}\nc certificate of {} bytes, SHA-256 {}", version, file.bytes, sha256 = file.sha256));
  }

  void begin(const format::File& file) {
    const WidePoset p = check_start(file.certificate.start);
    start = fmt::format("{} elements with the covers {}", p.size(), p.text());
    if (p.pairs() > 0) comment("P has " + start);
    if (const auto& proof = file.certificate.strategy) comment(fmt::format("strategy: {} nodes", proof->nodes.size()));
    if (const auto& proof = file.certificate.refutation) {
      Count classes = 0, obligations = 0, largest = 0, key = key_width(p.size()) * sizeof(Word);
      for (const auto& layer : proof->layers) classes += layer.size, largest = std::max<Count>(largest, layer.size);
      for (const auto bound : proof->obligations) obligations += bound;
      comment(fmt::format("refutation: {} nodes; declared work: {} classes in layers, at most {} obligations",
                          proof->nodes.size(), classes, obligations));
      work_ = kLayerWork * classes + obligations;
      const Count least = (64 << 20) + key * (proof->nodes.size() + 2 * largest);
      needs = fmt::format("; the declared sizes need about --memory {}M with --work-dir, or {}M without", least >> 20,
                          (least + key * (classes + Count{5} * std::ranges::max(proof->obligations))) >> 20);
    }
  }

  // A sweep works through the set that was finished last.
  void progress(const std::string& target, std::uint64_t done, std::uint64_t total, const Memory& memory) {
    const Count now = done_ + latest_ * done / total;
    memory_ = memory.used();
    if (!first_) first_ = {now, elapsed()};
    if (elapsed() < shown_ + (terminal_ ? 250 : 300'000)) return;
    const std::string bar(static_cast<int>(std::min(now, work_) * 20 / (work_ + 1)), '#');
    show(fmt::format("[{:20}] {}: {} of {}", bar, target, done, total), now);
  }

  void level(int r, const Tally& tally, std::optional<std::uint64_t> lemmas) {
    comment(fmt::format("{} {} {}", lemmas ? "obligations" : "layer", r, tally.size));
    std::string& list = lemmas ? obligations_ : layers_;
    list +=
        fmt::format(R"({}{{"remaining": {}, "size": {}{}, "seconds": {}}})", list.empty() ? "" : ", ", r, tally.size,
                    lemmas ? fmt::format(R"(, "lemmas": {})", *lemmas) : "", seconds(tally.milliseconds));
    done_ += std::exchange(latest_, Count{tally.size} * (lemmas ? 1 : kLayerWork));
    if (terminal_ || tally.size == 0) return;
    show(fmt::format("{:11} level {:3}: {:10} classes, {:>8} s, {:8}/s", lemmas ? "obligations" : "layer", r,
                     tally.size, seconds(tally.milliseconds), tally.size * 1000 / (tally.milliseconds + 1)),
         done_);
  }

  // Prints only printable ASCII, and never the word of success, so that no path or argument can pass for a verdict.
  void fail(const std::string& message) {
    for (const unsigned char c : message) {
      const bool plain = c >= ' ' && c <= '~' && !(c == 'D' && error.ends_with("VERIFIE"));
      error += plain ? std::string(1, static_cast<char>(c)) : fmt::format("\\x{:02x}", c);
    }
    std::fputs(((terminal_ ? "\x1b[Ksortcheck: " : "sortcheck: ") + error + "\n").c_str(), stderr);
  }

  // The last of standard output. Where there is no verdict, that is nothing, or an object with null.
  std::string end(const std::string& verdict, const std::string& statement) const {
    if (terminal_ && !quiet) std::fputs("\x1b[K", stderr);
    if (json) {
      return fmt::format(R"({{"verdict": {}, "statement": {}, "error": {}, "sha256": {}, "version": {}, "start": {}, )"
                         R"("resumed": {}, "seconds": {}, "layers": [{}], "obligations": [{}]}}{})",
                         quote(verdict), quote(statement), quote(error), quote(sha256), quote(version), quote(start),
                         resumed, seconds(elapsed()), layers_, obligations_, '\n');
    }
    if (verdict.empty()) return "";
    const std::string used = fmt::format("c used {} ms of processor time, {} MiB\n", runtime::processor_time().count(),
                                         runtime::peak_resident_bytes() >> 20);
    if (statement.empty()) return used + "s " + verdict + "\n";
    return fmt::format("c checked in {} s\n{}s {} {}\n", seconds(elapsed()), used, verdict, statement);
  }

 private:
  static constexpr int kLayerWork = 3;  // a class of a layer takes about as long as this many obligations
  static std::string seconds(std::uint64_t ms) { return fmt::format("{}.{:03}", ms / 1000, ms % 1000); }
  static std::string quote(const std::string& text) {
    std::string escaped;
    for (const char c : text) escaped += (c == '"' || c == '\\' ? "\\" : "") + std::string(1, c);
    return text.empty() ? "null" : '"' + escaped + '"';
  }
  std::uint64_t elapsed() const { return milliseconds() - began_; }

  void show(std::string line, Count now) {
    shown_ = elapsed();
    line += fmt::format(", {:5} MiB", memory_ >> 20);
    if (first_ && now > first_->first && work_ >= now && shown_ > first_->second + 1000) {
      const Count left = (work_ - now) * (shown_ - first_->second) / (now - first_->first) / 1000;
      line += left < 120 ? fmt::format(", about {} s left", left) : fmt::format(", about {} min left", left / 60);
    }
    if (!quiet) std::fputs((line + (terminal_ ? "\x1b[K\r" : "\n")).c_str(), stderr);
  }

  bool terminal_ = isatty(STDERR_FILENO) != 0;
  std::string layers_, obligations_;
  std::uint64_t began_ = milliseconds(), shown_ = 0, memory_ = 0;
  Count work_ = 0, done_ = 0, latest_ = 0;
  std::optional<std::pair<Count, std::uint64_t>> first_;  // the work done, and the time, when this run first did any
};

}  // namespace sortcert::checker
