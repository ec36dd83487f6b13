#include "solver/input/memory.hpp"

#include <unicode/uclean.h>

#include <cstdlib>
#include <exception>

namespace sortcert::input {
namespace {

void* checked(void* memory) {
  if (memory == nullptr) std::terminate();
  return memory;
}

}  // namespace

void terminate_on_lack_of_memory() {
  UErrorCode status = U_ZERO_ERROR;  // only a null function would change it
  u_setMemoryFunctions(
      nullptr, [](const void* /*context*/, std::size_t size) { return checked(std::malloc(size)); },
      [](const void* /*context*/, void* old, std::size_t size) { return checked(std::realloc(old, size)); },
      [](const void* /*context*/, void* memory) { std::free(memory); }, &status);
}

}  // namespace sortcert::input
