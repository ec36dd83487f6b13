// The directory that a check spills to and resumes from. It holds a file to each pile, and the file "state".
#pragma once

#include <map>

#include "checker/exchange.hpp"
#include "checker/pile.hpp"

namespace sortcert::checker {

struct Saved {
  Mark mark;  // of the set's pile; empty once the set is dropped
  Tally tally;
};
using State = std::map<std::string, Saved>;

class WorkDir {
 public:
  // Creates or opens the directory, locks it and reads `state`. `job` is one line that names all that saved results
  // depend on. A directory that is another job's, damaged or in use is refused with kBadInput, and not changed.
  WorkDir(std::string path, std::string job, State& state);
  std::string file(const std::string& set) const { return path_ + "/" + set + ".keys"; }
  void save(const State& state) const;
  void clear() const;  // removes the files that are ours
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  std::string text(const State& state) const;
  std::string path_, job_;
  format::Stream lock_;
};

}  // namespace sortcert::checker
