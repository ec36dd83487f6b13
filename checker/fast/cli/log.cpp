#include "checker/fast/cli/log.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include "checker/fast/advice.hpp"
#include "checker/fast/identity.hpp"
#include "runtime/files.hpp"
#include "runtime/text.hpp"
#include "runtime/units.hpp"
#include "runtime/workers.hpp"

namespace sortcert::checker {
namespace {

std::string declared_work(const format::Refutation& proof) {
  format::Count classes = 0;
  format::Count obligations = 0;
  for (const format::Layer& layer : proof.layers) classes += layer.size;
  for (const std::uint64_t bound : proof.obligations) obligations += bound;
  return fmt::format("refutation: {} nodes; declared work: {} classes in layers, at most {} obligations",
                     proof.nodes.size(), classes, obligations);
}

}  // namespace

void Log::start_meter() {
  if (ranks_.leads() && !arguments_.quiet) meter_.emplace();
}

void Log::name_file(const format::File& file) {
  summary_.sha256 = file.sha256;
  comment(identity());
  comment(fmt::format("certificate of {} bytes, SHA-256 {}", file.bytes, file.sha256));
}

void Log::announce_work(const format::Certificate& certificate, const WidePoset& start) {
  summary_.start = fmt::format("{} elements with the covers {}", start.size(), start.text());
  if (start.pairs() > 0) comment("P has " + summary_.start);
  if (certificate.strategy) comment(fmt::format("strategy: {} nodes", certificate.strategy->nodes.size()));

  const format::CheckCost cost = format::check_cost(certificate, arguments_.options.threads, ranks_.size());
  const MemoryAdvice advice(certificate, arguments_.options, ranks_.size());
  if (certificate.refutation) {
    comment(declared_work(*certificate.refutation));
    comment(fmt::format("estimated need: {} of processor time; {}; {} in the work directory",
                        runtime::as_duration(cost.seconds), advice.need(), runtime::as_bytes(cost.disk)));
  }
  if (const std::optional<std::string> warning = advice.warning()) note("c warning: " + *warning);
  if (meter_) meter_->expect(cost);
}

void Log::resumed(const std::vector<std::string>& sources) {
  has_saved_work_ = true;
  summary_.resumed_from = sources;
  comment(fmt::format("resumed: this check trusts what an earlier run saved in the work directory, source {}",
                      fmt::join(sources, ", source ")));
}

void Log::began(SetKind kind, int level) {
  if (meter_) meter_->began(kind, level);
}

void Log::advanced(std::uint64_t done, std::uint64_t total) {
  if (meter_) meter_->advanced(done, total);
}

void Log::saved() {
  has_saved_work_ = true;
  collect_usage();
  comment(usage_text());
}

void Log::finished(const FinishedSet& set) {
  collect_usage();
  summary_.sets.push_back(set);
  comment(fmt::format("{} {} {}", name_of(set.kind), set.level, set.size));
  if (meter_) meter_->finished(set);
}

void Log::end_verified(const format::Statement& proved) {
  summary_.verdict = runtime::kVerdict;
  summary_.statement = proved.text();
  const double seconds = static_cast<double>(milliseconds_taken()) / 1000;
  end(fmt::format("c checked in {:.3f} s\nc {}\ns {} {}\n", seconds, usage_text(), summary_.verdict,
                  summary_.statement));
}

void Log::end_failed(const runtime::Ending& ending) {
  meter_.reset();
  summary_.error = runtime::printable(ending.message);
  runtime::complain(kProgram, ending.message);
  const bool rejected = ending.status == static_cast<int>(Status::kRejected);
  if (rejected) summary_.verdict = "REJECTED";
  end(rejected ? fmt::format("c {}\ns {}\n", usage_text(), summary_.verdict) : "");
}

// A launcher may turn the signal into any status, so standard output too says what happened.
void Log::end_stopped() {
  meter_.reset();
  summary_.error = runtime::printable(stop_message());
  tell_of_stop();
  end("c stopped by a signal, with no verdict\n");
}

void Log::tell_of_stop() const {
  if (!arguments_.quiet && isatty(STDERR_FILENO) != 0) std::fputs("\n", stderr);  // after the bar, or the ^C
  runtime::complain(kProgram, stop_message());
}

std::string Log::stop_message() const {
  const std::string& directory = arguments_.options.work_dir;
  if (directory.empty()) return "stopped; nothing is saved without --work-dir";
  return has_saved_work_ ? "stopped; the same command resumes from " + directory : "stopped before anything was saved";
}

// A line of the log. Under --json it is only progress.
void Log::comment(const std::string& text) {
  if (!ranks_.leads()) return;
  if (arguments_.json) {
    if (!arguments_.quiet) note("c " + text);
    return;
  }
  const std::unique_lock without_bar = meter_ ? meter_->display().make_way() : std::unique_lock<std::mutex>();
  runtime::print(stdout, "c " + text + "\n");
}

// A line on standard error. A check should outlive the reader of those, so a failed write is ignored.
void Log::note(const std::string& line) {
  if (meter_) {
    meter_->display().print(line);
  } else if (ranks_.leads()) {
    std::fputs((line + "\n").c_str(), stderr);
  }
}

void Log::end(const std::string& last_lines) {
  meter_.reset();
  summary_.milliseconds = milliseconds_taken();
  summary_.processor_milliseconds = usage().milliseconds;
  summary_.serial_share = runtime::serial_share();
  runtime::print(stdout, arguments_.json ? summary_.json() : last_lines);
}

void Log::collect_usage() {
  of_other_ranks_ = {};
  const std::vector<Usage> all = ranks_.concatenate<Usage>({usage()});
  for (const Usage& other : std::span(all).subspan(1)) {
    of_other_ranks_.milliseconds += other.milliseconds;
    of_other_ranks_.peak_bytes = std::max(of_other_ranks_.peak_bytes, other.peak_bytes);
  }
}

Log::Usage Log::usage() const {
  return {.milliseconds = of_other_ranks_.milliseconds + runtime::processor_time().count(),
          .peak_bytes = std::max(of_other_ranks_.peak_bytes, runtime::peak_resident_bytes())};
}

std::string Log::usage_text() const {
  const Usage used = usage();
  return fmt::format("used {} ms of processor time, {} MiB", used.milliseconds, used.peak_bytes >> 20);
}

std::uint64_t Log::milliseconds_taken() const {
  return (std::chrono::steady_clock::now() - start_) / std::chrono::milliseconds(1);
}

}  // namespace sortcert::checker
