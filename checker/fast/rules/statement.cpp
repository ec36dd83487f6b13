// Statement rule. There is at least one proof. If there are two, the refutation's budget is less than the strategy's.
#include "checker/fast/rules/rules.hpp"

namespace sortcert::checker {

format::Statement check_statement(const format::Certificate& certificate) {
  if (!certificate.refutation && !certificate.strategy) reject("statement rule: there is no refutation or strategy");
  format::Statement claim = format::statement_of(certificate);
  if (claim.upper && claim.lower > *claim.upper) reject("statement rule: {} is a contradiction", claim.text());
  return claim;
}

}  // namespace sortcert::checker
