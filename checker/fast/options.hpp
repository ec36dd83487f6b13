// What a check may use, and what it tells of its progress. Neither bears on the verdict.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace sortcert::checker {

struct Options {
  int threads = 1;
  std::uint64_t memory = std::uint64_t{1} << 32;  // bytes, for the whole process
  std::string work_dir{};                         // without one, nothing is spilled or saved
  std::uint64_t save_every = 120;                 // seconds between saves within a level

  // Polled by all threads. Once it is true, the check saves and throws runtime::Stopped.
  std::function<bool()> stop = [] { return false; };

  // Without filters every class is looked up, which must change nothing. A real filter errs too seldom to show that.
  bool filters = true;
};

enum class SetKind { kLayer, kObligations };

struct FinishedSet {
  SetKind kind;
  int level;
  std::uint64_t size;
  std::uint64_t lemmas;  // of that size
  std::uint64_t milliseconds;
};

// Is called on the thread that runs the check, and on every rank at the same points.
class Observer {
 public:
  virtual ~Observer() = default;

  // The check trusts sets that were saved by programs with these source digests.
  virtual void resumed(const std::vector<std::string>& /*sources*/) {}

  virtual void began(SetKind /*kind*/, int /*level*/) {}
  virtual void advanced(std::uint64_t /*done*/, std::uint64_t /*total*/) {}  // in classes of the set before
  virtual void saved() {}
  virtual void finished(const FinishedSet& /*set*/) {}
};

}  // namespace sortcert::checker
