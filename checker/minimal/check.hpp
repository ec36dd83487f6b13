// The whole check of a certificate that has been read.
#pragma once

#include "plumbing/options.hpp"
#include "refutation.hpp"
#include "statement.hpp"
#include "strategy.hpp"

// Returns the statement that the certificate proves. If a rule fails, it throws instead.
inline std::string check(Certificate certificate, const Options& options) {
  const Poset& start = certificate.start;
  check_start(start);
  if (start.pairs() > 0) {
    say("c P has ", start.n, " elements with the covers {", covers_of(start), "}");
  }
  check_statement(certificate);

  // A proof that is not to be checked is taken out, and so has no part in the statement.
  if (options.only == "upper") certificate.refutation.reset();
  if (options.only == "lower") certificate.strategy.reset();
  if (!certificate.refutation && !certificate.strategy) {
    reject("there is no proof of the ", options.only, " bound");
  }
  const Bounds bounds = bounds_of(certificate);
  std::string statement = statement_of(start, bounds);
  if (options.expected && !options.expected->follows_from(start, bounds)) {
    reject("the certificate's claim, ", statement, ", does not imply the expected statement");
  }

  if (certificate.strategy) StrategyCheck::run(start, *certificate.strategy);
  if (certificate.refutation) {
    Store store(options.work_dir, certificate);
    RefutationCheck(start, *certificate.refutation, store, options.threads).run();
  }
  return statement;
}
