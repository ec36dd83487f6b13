// All that sortcheck prints, as docs/checkers.md describes it. Nothing here bears on what the verdict is.
//
// Only rank 0 prints. A failed write to standard output throws Error with kResources.
#pragma once

#include <atomic>

#include "checker/fast/cli/arguments.hpp"
#include "checker/fast/cli/meter.hpp"
#include "checker/fast/cli/summary.hpp"
#include "format/file.hpp"

namespace sortcert::checker {

class Log : public Observer {
 public:
  Log(const Arguments& arguments, runtime::Ranks& ranks) : arguments_(arguments), ranks_(ranks) {}

  // Before the check, in this order.
  void start_meter();
  void name_file(const format::File& file);
  void announce_work(const format::Certificate& certificate, const WidePoset& start);

  void resumed(const std::vector<std::string>& sources) override;
  void began(SetKind kind, int level) override;
  void advanced(std::uint64_t done, std::uint64_t total) override;
  void saved() override;
  void finished(const FinishedSet& set) override;

  // Rank 0 ends with one of these.
  void end_verified(const format::Statement& proved);
  void end_failed(const runtime::Ending& ending);
  void end_stopped();

  // For any thread, when the process is about to die of a signal.
  void tell_of_stop() const;

 private:
  // Of all ranks, but the memory of the largest alone.
  struct Usage {
    std::uint64_t milliseconds = 0;
    std::uint64_t peak_bytes = 0;
  };

  void comment(const std::string& text);
  void note(const std::string& line);
  void end(const std::string& last_lines);
  void collect_usage();
  [[nodiscard]] Usage usage() const;
  [[nodiscard]] std::string usage_text() const;
  [[nodiscard]] std::string stop_message() const;
  [[nodiscard]] std::uint64_t milliseconds_taken() const;

  const Arguments& arguments_;
  runtime::Ranks& ranks_;
  std::optional<Meter> meter_;
  Summary summary_;
  Usage of_other_ranks_;  // when they were last asked
  std::atomic<bool> has_saved_work_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace sortcert::checker
