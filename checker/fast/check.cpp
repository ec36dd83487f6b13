#include "checker/fast/check.hpp"

#include "checker/fast/rules.hpp"

namespace sortcert::checker {

Statement check(const format::Certificate& certificate, Exchange& exchange, const Observer& observe) try {
  const WidePoset wide = check_start(certificate.start);
  Statement claim = check_statement(certificate);
  if (certificate.strategy) check_strategy(*certificate.strategy, wide, exchange.memory());
  if (const auto& proof = certificate.refutation) {
    Row below{};
    std::ranges::copy(wide.below(), below.begin());
    const Poset start = Poset::from_below(wide.size(), below);
    check_scopes(*proof);
    auto lemmas = check_tree(*proof, start, exchange.memory());
    for (int r = 0; r < std::ssize(proof->layers); ++r) {
      const Tally tally = check_layer(*proof, start.n, r, exchange);
      if (observe) observe(r, tally, {});
    }
    // An open obligation at level 0 would be a chain, and no chain gets into a set: this loop leaves nothing to do.
    for (int r = proof->budget; r >= 0; --r, lemmas.pop_back()) {
      const Tally tally = check_obligations(*proof, start.n, r, lemmas[r], exchange);
      exchange.drop(obligations_name(r + 1));
      exchange.drop(layer_name(r));
      if (observe) observe(r, tally, r < proof->budget ? tally.seeded : 0);
    }
  }
  exchange.finish();
  return claim;
} catch (const Error& error) {
  if (error.status == Status::kRejected) exchange.finish();
  throw;
}

}  // namespace sortcert::checker
