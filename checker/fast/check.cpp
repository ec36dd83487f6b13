#include "checker/fast/check.hpp"

#include "checker/fast/rules.hpp"

namespace sortcert::checker {

std::string Statement::text() const {
  if (!upper || lower == *upper) return fmt::format("{} {} {}", subject, upper ? "=" : ">=", lower);
  return (lower == 0 ? "" : fmt::format("{} <= ", lower)) + fmt::format("{} <= {}", subject, *upper);
}

Statement claim_of(const format::Certificate& certificate) {
  const Poset start = check_start(certificate.start);
  Statement claim{start.pairs() == 0 ? fmt::format("S({})", start.n) : "S(P)", 0, {}};
  if (certificate.refutation) claim.lower = certificate.refutation->budget + 1;
  if (certificate.strategy) claim.upper = certificate.strategy->budget;
  if (!certificate.refutation && !certificate.strategy) reject("statement rule: there is no refutation or strategy");
  if (claim.upper && claim.lower > *claim.upper) reject("statement rule: {} is a contradiction", claim.text());
  return claim;
}

Statement check(const format::Certificate& certificate, Exchange& exchange, const Observer& observe) try {
  Statement claim = claim_of(certificate);
  const Poset start = check_start(certificate.start);
  if (certificate.strategy) check_strategy(*certificate.strategy, start, exchange.memory());
  if (const auto& proof = certificate.refutation) {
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
