// The library's callers see no exception but Failure.
#pragma once

#include <string>

#include "runtime/error.hpp"
#include "sortcert/sortcert.hpp"

namespace sortcert::library {

template <class Work>
auto translating_errors(const Resources& resources, Work work) {
  constexpr int kMostThreads = 1024;  // the checker's limit, which is the lower one
  if (resources.threads < 0 || resources.threads > kMostThreads) {
    throw Failure(Failure::Cause::kUsage, "threads must be from 0 to " + std::to_string(kMostThreads));
  }
  try {
    return work();
  } catch (const std::exception&) {
    const runtime::Ending ending = runtime::ending_of(std::current_exception());
    throw Failure(static_cast<Failure::Cause>(ending.status), ending.message);
  }
}

}  // namespace sortcert::library
