// A strategy as two tables that a short loop can run.
//
// The items stand in a row. A step compares two places of the row, and the answer chooses a move, which rearranges the
// row, and the next step. After the last step the row is sorted. Since a poset and its dual share a step, a move may
// turn the row: until the next turn every answer counts the other way round, and a row that ends turned is descending.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/explain/classes.hpp"

namespace sortcert::explain {

struct Program {
  static constexpr std::uint32_t kEnd = 0;   // the step that is none
  static constexpr std::uint32_t kStay = 0;  // the move that changes nothing

  struct Step {
    int first = 0;
    int second = 0;
    std::array<std::uint32_t, 2> next{};  // if the item at `first` is the less, and if it is not
    std::array<std::uint32_t, 2> move{};
  };

  // Throws Error with kRejected unless the strategy sorts within its budget.
  explicit Program(const Tree& strategy);

  std::uint32_t first_move = kStay;
  std::uint32_t first_step = kEnd;
  std::vector<Step> steps;         // from kEnd on; all the others can be reached
  std::vector<Relabelling> moves;  // without repeats; a dual one turns
};

}  // namespace sortcert::explain
