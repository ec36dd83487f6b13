// Start rule: no element of the start lies below itself, and u < v and v < w imply u < w.
//
// Statement rule: there is at least one proof. If there are two, the refutation's budget is less
// than the strategy's.
#pragma once

#include "certificate.hpp"
#include "plumbing/report.hpp"

inline void check_start(const Poset& start) {
  for (int w = 0; w < start.n; ++w) {
    if (start.less(w, w)) reject("start rule: element ", w, " lies below itself");
    for (int v : Each{start.below[w]}) {
      for (int u : Each{start.below[v]}) {
        if (!start.less(u, w)) reject("start rule: ", u, " < ", v, " < ", w, " is not transitive");
      }
    }
  }
}

inline void check_statement(const Certificate& certificate) {
  const auto& refutation = certificate.refutation;
  const auto& strategy = certificate.strategy;
  if (!refutation && !strategy) reject("statement rule: there is no proof");
  if (refutation && strategy && refutation->budget >= strategy->budget) {
    reject("statement rule: the refutation's budget is not less than the strategy's");
  }
}

// lower <= S(start) <= upper
struct Bounds {
  int lower = 0;
  std::optional<int> upper;
};

// What the certificate's proofs show, if they hold.
inline Bounds bounds_of(const Certificate& certificate) {
  Bounds bounds;
  if (certificate.refutation) bounds.lower = certificate.refutation->budget + 1;
  if (certificate.strategy) bounds.upper = certificate.strategy->budget;
  return bounds;
}

inline std::string subject_of(const Poset& start) {
  return start.pairs() == 0 ? text("S(", start.n, ")") : "S(P)";
}

inline std::string statement_of(const Poset& start, const Bounds& bounds) {
  const std::string subject = subject_of(start);
  if (!bounds.upper) return text(subject, " >= ", bounds.lower);
  if (bounds.lower == *bounds.upper) return text(subject, " = ", *bounds.upper);
  if (bounds.lower == 0) return text(subject, " <= ", *bounds.upper);
  return text(bounds.lower, " <= ", subject, " <= ", *bounds.upper);
}

// What the P of a statement is, such as "0<1 0<2".
inline std::string covers_of(const Poset& start) {
  std::string covers;
  for (int v = 0; v < start.n; ++v) {
    for (int u : Each{start.below[v]}) {
      if (start.is_cover(u, v)) covers += text(covers.empty() ? "" : " ", u, "<", v);
    }
  }
  return covers;
}
