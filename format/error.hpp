// Every failure carries the exit status that it stands for. The reader throws these, so they are defined this low.
#pragma once

#include <stdexcept>
#include <string>

namespace sortcert {

enum class Status {
  kRejected = 1,    // the proof is wrong
  kUsage = 2,       // a usage error
  kBadInput = 3,    // an input is missing, malformed or past a limit
  kResources = 4,   // out of memory or disk, or a write failed
  kNoStrategy = 5,  // none was found, and the start is too large for the exact search
};

struct Error : std::runtime_error {
  Error(Status cause, const std::string& message) : std::runtime_error(message), status(cause) {}
  Status status;
};

}  // namespace sortcert
