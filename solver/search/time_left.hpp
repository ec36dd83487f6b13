// The time left of a search, from each step's predicted time and what the steps so far took.
#pragma once

#include <map>

#include "solver/search/run_options.hpp"

namespace sortcert {

// The sweep's prediction has the right shape, so the pace so far scales what is left of it. That of the layers has
// about the right sum but spends it too early, so what is left of them is that sum less the time spent.
class TimeLeft {
 public:
  // Only the layers and the sweep are predicted.
  void predict(Phase phase, int level, double seconds) { phases_[phase].steps[level] = seconds; }
  // The step was done before a resume.
  void skip(Phase phase, int level) { phases_[phase].steps.erase(level); }
  void end(const Progress& step);

  // Negative if unknown.
  [[nodiscard]] double during(const Progress& step) const;

 private:
  struct Times {
    std::map<int, double> steps;  // the predicted seconds of those that have not ended
    double predicted = 0;         // for the work done since the start or resume
    double spent = 0;             // on that work

    [[nodiscard]] double to_come() const;
    // With the step's work so far moved to the work done.
    [[nodiscard]] Times after(const Progress& step) const;
  };

  std::map<Phase, Times> phases_;
};

}  // namespace sortcert
