// The two sides of a certificate as players. Neither keeps the state of a game, so a move can be taken back.
#pragma once

#include <optional>

#include "solver/explain/classes.hpp"
#include "solver/explain/subject.hpp"
#include "solver/search/exclusion.hpp"

namespace sortcert::explain {

// Answers so that a poset which is closed, a lemma or an obligation at its level is again one of these a level down.
class Adversary {
 public:
  enum class Reason { kCounting, kExcluded, kLemma, kDefault };
  struct Answer {
    int lower = 0, upper = 0;
    Reason reason = Reason::kDefault;
  };

  Adversary(const Subject& subject, const Options& options);  // derives the layers

  // For a comparison of `known`, at a level of 1 or more.
  [[nodiscard]] Answer answer(const Poset& known, int level, int u, int v) const;

 private:
  ClassIndex lemmas_;
  std::optional<Exclusion> exclusion_;
};

class Sorter {
 public:
  struct Question {
    int u = 0, v = 0;
    int level = 0;  // at most this many questions remain, this one included
  };

  explicit Sorter(const Subject& subject);

  // For a poset other than a chain that the strategy has reached with `level` comparisons left. Throws Error
  // with kRejected if it has no node for that.
  [[nodiscard]] Question ask(const Poset& known, int level) const;

 private:
  const Subject& subject_;
  const Tree& tree_;
  ClassIndex nodes_;
};

}  // namespace sortcert::explain
