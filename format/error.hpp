// Every failure carries the exit status that it stands for.
#pragma once

#include <stdexcept>
#include <string>

namespace sortcert::format {

enum class Status { kRejected = 1, kUsage = 2, kBadInput = 3, kResources = 4 };

struct Error : std::runtime_error {
  Error(Status cause, const std::string& message) : std::runtime_error(message), status(cause) {}
  Status status;
};

}  // namespace sortcert::format
