// All that sortcheck prints, but for the verdict itself. Nothing here bears on what the verdict is.
#pragma once

#include "checker/check.hpp"

namespace sortcert::checker {

// Printable ASCII without the word of success, so that no path or argument can pass for a verdict.
std::string harmless(const std::string& text);

class Report {
 public:
  Report(bool json, bool quiet, std::string version);
  void begin(const format::File& file, const Statement& claim);
  void resumed();
  void progress(const Progress& progress);
  void level(const Figures& figures);
  std::string memory_needed() const;
  void error(const std::string& message);
  // Writes the last line, or the JSON object. False if standard output has failed.
  bool end(const std::string& verdict, const std::string& statement);

 private:
  void comment(const std::string& line) const;
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count(); }
  std::string time_left(double work_done);

  bool json_, quiet_, terminal_, resumed_ = false;
  std::string version_, sha256_, start_, error_, layers_, obligations_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  // Work is in obligations. A sweep works through the set before it, so the latest set is not yet done.
  double work_ = 0, done_ = 0, latest_ = 0, first_done_ = -1, first_time_ = 0, shown_ = 0;
  double least_bytes_ = 0, all_bytes_ = 0;
  std::uint64_t memory_ = 0;
};

}  // namespace sortcert::checker
