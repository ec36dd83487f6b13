// The checker as a library.
#pragma once

#include <memory>

#include "checker/fast/options.hpp"
#include "format/file.hpp"
#include "format/statement.hpp"
#include "runtime/ranks.hpp"

namespace sortcert::checker {

class Memory;
class Sweeper;
class WidePoset;

// The certificate must keep to the format's limits, as every one from format::read does. It must outlive the check.
class Check {
 public:
  Check(const format::File& file, Options options, runtime::Ranks& ranks, Observer& observer);
  ~Check();

  // Returns only if the whole proof holds, and then gives what was proved. Otherwise it throws: Error, with kRejected
  // for a wrong proof, runtime::Stopped, or a system's error. Of several ranks, all must return for the proof to hold.
  format::Statement run();

  // Empties the work directory. This is for rank 0, once the verdict is safe and no rank will write again. A failure
  // costs only disk space, so it is returned and not thrown.
  runtime::Ending discard_saved_work();

 private:
  void check_refutation(const format::Refutation& proof, const WidePoset& start);

  const format::File& file_;
  Options options_;
  runtime::Ranks& ranks_;
  Observer& observer_;
  std::unique_ptr<Memory> memory_;
  std::unique_ptr<Sweeper> sweeper_;  // from when the refutation is begun
};

// A whole check in this process. After either verdict, the work directory is empty.
format::Statement check(const format::File& file, const Options& options, Observer& observer);
format::Statement check(const format::File& file, const Options& options = {});

}  // namespace sortcert::checker
