// The checker as a library. check() returns only if the whole proof holds, and then gives what was proved. Otherwise it
// throws: Error (kRejected for a wrong proof), std::bad_alloc at the memory budget, Stopped, or a system error.
// The certificate must keep to the format's limits, as every one from format::read does.
#pragma once

#include "checker/fast/exchange.hpp"
#include "format/statement.hpp"

namespace sortcert::checker {

using format::Statement;

// `observe` is told of each finished layer, and of each set of obligations with its number of lemmas.
using Observer = std::function<void(int level, const Tally&, std::optional<std::uint64_t> lemmas)>;
Statement check(const format::Certificate& certificate, Exchange& exchange, const Observer& observe = {});
inline Statement check(const format::File& file, const Options& options = {}) {
  return check(file.certificate, *local_exchange(file, options));
}

using ExchangeFactory = std::function<decltype(local_exchange)>;
// The whole of sortcheck. Returns the exit status; after SIGINT or SIGTERM it dies of that signal instead.
int run(int argc, const char* const* argv, const ExchangeFactory& make_exchange);

}  // namespace sortcert::checker
