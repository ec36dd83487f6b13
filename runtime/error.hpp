// How a run fails, and how it ends.
#pragma once

#include <exception>
#include <stdexcept>
#include <string>

#include "format/error.hpp"

namespace sortcert::runtime {

// Thrown once a run that was asked to stop has saved what it can.
struct Stopped : std::runtime_error {
  explicit Stopped(const std::string& message = "stopped") : std::runtime_error(message) {}
};

// An exit status, with the message that goes with it unless it is 0.
struct Ending {
  int status = 0;
  std::string message{};
};

// Whatever is no Error counts as a lack of resources: memory, a thread, the file system.
Ending ending_of(const std::exception_ptr& failure);

// Unless `done`, throws Error with kResources that names the action, the path and the cause in errno.
void require_io(bool done, const char* action, const std::string& path);

}  // namespace sortcert::runtime
