// A refutation as a player. It does not keep the state of a game, so a move can be taken back.
#pragma once

#include <optional>

#include "solver/explain/classes.hpp"
#include "solver/explain/decoded.hpp"
#include "solver/search/exclusion.hpp"

namespace sortcert::explain {

// Answers so that a poset which is closed, a lemma or an obligation at its level is again one of these a level down.
class Adversary {
 public:
  enum class Reason { kCounting, kExcluded, kLemma, kDefault };
  struct Answer {
    int lower = 0;
    int upper = 0;
    Reason reason = Reason::kDefault;
  };

  Adversary(const DecodedCertificate& certificate, const RunOptions& options);  // derives the layers

  // For a comparison of `known`, at a level of 1 or more.
  [[nodiscard]] Answer answer(const Poset& known, int level, int u, int v) const;

 private:
  ClassIndex lemmas_;
  std::optional<Exclusion> exclusion_;
};

}  // namespace sortcert::explain
