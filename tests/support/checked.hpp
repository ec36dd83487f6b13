// What the checker makes of the solver's work.
#pragma once

#include <string>

#include "checker/fast/check.hpp"
#include "solver/driver/prove.hpp"

namespace sortcert::test {

// One thread, since CTest runs a suite on every processor.
inline Options searching(Search search = Search::kBidirectional, std::optional<int> comparisons = {}) {
  Options options;
  options.search = search;
  options.comparisons = comparisons;
  options.threads = 1;
  return options;
}

inline Options banded(int comparisons, const std::string& band, int full_layers) {
  Options options = searching(Search::kBidirectional, comparisons);
  options.band = Fill::parse(band);
  options.full_layers = full_layers;
  return options;
}

// The statement that the checker verifies. It throws if there is none.
inline std::string checked(const format::Certificate& certificate) {
  static const checker::Options options;
  return checker::check({.certificate = certificate, .sha256 = ""}, options).text();
}

inline std::string proved(const Poset& start, const Options& options = searching()) {
  const format::Certificate certificate = prove(start, options).certificate;
  return certificate.start.below == start.masks() ? checked(certificate) : "a proof about another poset";
}

inline std::string statement(const Poset& start, const std::string& relation, int cost) {
  return "S(" + (start.pairs() == 0 ? std::to_string(start.size) : "P") + ") " + relation + " " + std::to_string(cost);
}

}  // namespace sortcert::test
