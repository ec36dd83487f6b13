// Progress on standard error: which set is being derived, and how long the whole check may still take.
#pragma once

#include <chrono>
#include <optional>

#include "checker/fast/options.hpp"
#include "format/check_cost.hpp"
#include "runtime/progress.hpp"

namespace sortcert::checker {

// "layer" or "obligations"
const char* name_of(SetKind kind);

// The cost model says how the work is divided among the sets, and this run's pace says how long such work takes.
class Forecast {
 public:
  explicit Forecast(format::CheckCost cost);

  void begin(SetKind kind, int level);  // the sets before it are done

  // This share of the present set is done, so many seconds into the run.
  void advance(double share, double seconds);

  [[nodiscard]] double share_done() const;
  [[nodiscard]] std::optional<double> seconds_left() const;  // not before the pace has been seen for a second

 private:
  struct Moment {
    double work;  // in the model's seconds
    double seconds;
  };

  format::CheckCost cost_;
  double all_work_ = 0;
  double work_before_set_ = 0;
  double work_in_set_ = 0;
  std::optional<Moment> first_;  // of this run: what was saved says nothing of its pace
  Moment latest_{};
};

class Meter {
 public:
  Meter() : display_({.step = "reading the certificate"}) {}

  void expect(const format::CheckCost& cost);
  void began(SetKind kind, int level);
  void advanced(std::uint64_t done, std::uint64_t total);
  void finished(const FinishedSet& set);

  runtime::ProgressDisplay& display() { return display_; }

 private:
  [[nodiscard]] std::string memory_and_time_left() const;

  runtime::ProgressDisplay display_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Forecast forecast_{{}};
  std::string step_;
};

}  // namespace sortcert::checker
