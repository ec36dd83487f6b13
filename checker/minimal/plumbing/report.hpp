// The lines of the log, and the failures that end a run.
#pragma once

#include <sys/resource.h>

#include <cerrno>
#include <cstring>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>

enum Status { kSuccess = 0, kRejected = 1, kWrongCall = 2, kBadInput = 3, kOutOfResources = 4 };

// No message repeats an argument or a part of a file, so none can be made to look like a verdict.
struct Failure : std::runtime_error {
  Failure(Status exit_status, const std::string& message)
      : std::runtime_error(message), status(exit_status) {}
  Status status;
};

// The words and numbers, written one after another.
std::string text(const auto&... parts) {
  std::ostringstream stream;
  (stream << ... << parts);
  return stream.str();
}

[[noreturn]] void fail(Status status, const auto&... parts) {
  throw Failure(status, text(parts...));
}
[[noreturn]] void reject(const auto&... parts) { fail(kRejected, parts...); }

void say(const auto&... parts) {
  std::cout << text(parts..., "\n") << std::flush;
  if (!std::cout) fail(kOutOfResources, "cannot write to standard output");
}

void remark(const auto&... parts) { std::cerr << text("sortcheck-min: ", parts..., "\n"); }

// For a file that could not be opened or read, with the cause in errno.
[[noreturn]] void fail_to_read(const auto&... name) {
  const int cause = errno;
  const bool shortage = cause == EMFILE || cause == ENFILE || cause == ENOMEM;
  fail(shortage ? kOutOfResources : kBadInput, "cannot read ", name..., ": ", std::strerror(cause));
}

inline void say_usage() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const auto milliseconds = [](timeval time) { return time.tv_sec * 1000 + time.tv_usec / 1000; };
  say("c used ", milliseconds(usage.ru_utime) + milliseconds(usage.ru_stime),
      " ms of processor time, ", usage.ru_maxrss / 1024, " MiB");
}
