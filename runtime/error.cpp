#include "runtime/error.hpp"

#include <cerrno>
#include <cstring>
#include <new>

namespace sortcert::runtime {

Ending ending_of(const std::exception_ptr& failure) {
  constexpr int kResources = static_cast<int>(Status::kResources);
  try {
    std::rethrow_exception(failure);
  } catch (const Error& error) {
    return {.status = static_cast<int>(error.status), .message = error.what()};
  } catch (const std::bad_alloc&) {
    return {.status = kResources, .message = "out of memory"};
  } catch (const std::exception& error) {
    return {.status = kResources, .message = error.what()};
  }
}

void require_io(bool done, const char* action, const std::string& path) {
  if (done) return;
  const char* cause = std::strerror(errno);
  throw Error(Status::kResources, std::string("cannot ") + action + " " + path + ": " + cause);
}

}  // namespace sortcert::runtime
