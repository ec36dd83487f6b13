// One poset that the Prover is deciding: what it has heard of its outcomes, and what it needs to hear next.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/search/choices.hpp"
#include "solver/search/memo.hpp"

namespace sortcert {

struct Frame {
  enum class Verdict : std::uint8_t {
    kUnknown,
    kSortable,
    kRefuted,
    kSwept,  // refuted by the sweep, and so no node
  };

  // Outcome 2i is the heavier one of choice i, and 2i + 1 the lighter.
  struct Outcome {
    Verdict verdict = Verdict::kUnknown;
    std::uint8_t level = 0;  // of its win
    Address address{};       // among the winners or the nodes
  };

  // A frame first *glances* at the winners, which starts no search.
  enum class Stage : std::uint8_t { kGlanceAtDefaults, kGlanceAtOthers, kOrder, kSearch };

  struct Waiter {
    Address frame;
    std::uint32_t outcome;
  };

  void begin(Choices::List list);
  [[nodiscard]] Key key_of(std::uint32_t outcome) const;

  // Each leaves in `wanted` the outcomes to ask about.
  void want_defaults(std::vector<std::uint32_t>& wanted) const;
  void want_others(std::vector<std::uint32_t>& wanted) const;  // those beside a sortable default answer
  void want_searches(std::size_t most_choices, std::vector<std::uint32_t>& wanted) const;

  // Ends the glances.
  void put_in_order();
  // Moves `settled` past the choices that are decided. None of them may be winning.
  void pass_failures();
  // The first choice whose outcomes are both sortable.
  [[nodiscard]] std::optional<std::uint32_t> winning() const;

  // The outcome of a choice that must be searched next, unless the choice is decided.
  [[nodiscard]] std::optional<std::uint32_t> undecided(std::uint32_t choice) const;

  int level = 0;
  std::optional<std::uint32_t> node;  // none for a suspect, all of whose default answers the sweep has decided
  Words key;
  std::vector<Waiter> waiters;
  Stage stage = Stage::kGlanceAtDefaults;
  std::uint32_t awaited = 0;  // replies
  std::uint32_t settled = 0;  // the choices in `order` that are known to fail
  Words choice_words;
  Choices::List choices;
  std::vector<Outcome> outcomes;
  std::vector<std::uint32_t> order;
};

}  // namespace sortcert
