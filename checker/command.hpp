// The command line of sortcheck.
#pragma once

#include <memory>

#include "checker/check.hpp"

namespace sortcert::checker {

using ExchangeFactory = std::function<std::unique_ptr<Exchange>(const format::File&, const Options&)>;

// Returns the exit status. After SIGINT or SIGTERM it dies of that signal instead.
int run(int argc, const char* const* argv, const ExchangeFactory& make_exchange);

}  // namespace sortcert::checker
