// Counts the linear extensions of a part, and how each comparison divides them.
//
// An extension places the extras one after another, in gaps that never fall. So the count runs over pairs of a down-set
// of the extras and a gap. It is in floats, since it only steers the search.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/strategy/arithmetic.hpp"
#include "solver/strategy/position.hpp"

namespace sortcert::strategy {

constexpr std::size_t kMaxDownSets = 1 << 14;

// Whether the extras have at most that many down-sets, and the counts fit floats. No outcome is wider than its part.
bool countable(const Position& part, std::size_t most_down_sets = kMaxDownSets);

class Census {
 public:
  explicit Census(Instructions instructions) : instructions_(instructions) {}

  // The part is countable.
  void take(const Position& part);

  [[nodiscard]] float extensions() const { return extensions_; }
  [[nodiscard]] std::size_t down_sets() const { return sets_.size(); }
  // The shares of the extensions: with x in that gap; with x in no later gap; with x < y, for incomparable extras.
  [[nodiscard]] float in_gap(int x, int gap) const { return in_gap_[x][gap]; }
  [[nodiscard]] float up_to(int x, int gap) const { return up_to_[x][gap]; }
  [[nodiscard]] float before(int x, int y) const { return before_[y][x]; }
  // The share in which `move.extra` is the lesser.
  [[nodiscard]] float share(Move move) const {
    return move.with_chain ? up_to(move.extra, move.other) : before(move.extra, move.other);
  }
  // The comparison of x with the chain that comes nearest to leaving that share below.
  [[nodiscard]] Move cut(const Position& part, int x, float below) const;

 private:
  using Row = std::array<float, kMaxGaps>;
  struct Step {
    std::uint16_t larger;  // the down-set that it leads to
    std::uint16_t extra;
  };

  void list_steps(const Position& part);
  void count_heads(const Position& part, int width);
  void count_tails(const Position& part, int width);
  void make_shares(const Position& part, int width);

  Instructions instructions_;
  std::vector<std::uint32_t> sets_;
  std::vector<Step> steps_;
  std::vector<std::uint32_t> first_step_;  // of each down-set, and one past the last
  // A row of gaps to each down-set: the ways to place it up to a gap, and to place the other extras from that gap on.
  std::vector<float> heads_;
  std::vector<float> tails_;
  std::array<Row, kMaxExtras> allowed_{};  // 1 in the gaps of an extra
  std::array<Row, kMaxExtras> in_gap_{};
  std::array<Row, kMaxExtras> up_to_{};
  std::array<std::array<float, kMaxExtras>, kMaxExtras> before_{};
  float extensions_ = 0;
};

}  // namespace sortcert::strategy
