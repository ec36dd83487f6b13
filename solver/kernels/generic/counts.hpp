// All e(P + u<v) at once, in floating point, from the down-sets of P's core: what StepCounts and BlockCounts have in
// common.
//
// A *head* sums the paths from the empty set to a set, and its *onward* sum those from it to the whole core, with the
// weights of core.hpp. Making a held element m wait for x only keeps m in R until x is placed. So each head has a lane
// for each held element, in which that one is never released, and a *plain* lane for P itself.
//
// Every path does the same operations in the same order, so all round alike.
#pragma once

#include "solver/kernels/generic/core.hpp"

SORTCERT_BEGIN_PATH

constexpr auto kShares = [] {  // 1 / R
  std::array<double, 2 * kMaxElements> table{1};
  for (int r = 1; r < 2 * kMaxElements; ++r) table[r] = 1.0 / r;
  return table;
}();

template <class Mask>
class Counts {
 public:
  using Lanes = Row<double, Core<Mask>::kMostHeld + 1>;
  using Line = Row<double, kWidth<Mask>>;

  // How far any of these counts may be off. A head or onward sum is within 1100 roundings of its value, a sum has at
  // most one term for each set and is at most 32 e(P), and a count is two such sums, or half of four.
  static double error(const Core<Mask>& core, double all) { return all * (2200 + core.links().size()) * 0x1p-47; }

  // In the core's numbers. For x in the core, at y < x: e(P + y<x). For any x, at each held m: e(P + x<m).
  [[nodiscard]] const Line& earlier_first(int x) const { return rows_[x].earlier_first; }
  [[nodiscard]] const Lanes& before_held(int x) const { return rows_[x].before_held; }
  // Of the one or the other, without a branch.
  [[nodiscard]] double at(int x, int place, bool held) const {
    return load<double>(reinterpret_cast<const char*>(&rows_[x]) + held * sizeof(Line) + place * sizeof(double));
  }

 protected:
  // A head has only as many of these as its lanes in use need.
  struct Part {
    // Written out, since g++ 12 fails on zeroing a vector in library code, which lacks this path's target.
    Part() : lanes{} {}
    alignas(sizeof(typename Lanes::Vector)) typename Lanes::Vector lanes;
  };

  // Two held elements that are both released and unplaced are even. So e(P + m<k) - e(P + k<m) is the extensions that
  // place k after m's release, late[m][k], less those that place m after k's.
  void compare_held(const Core<Mask>& core, double all, const Lanes* late) {
    for (int m = 1; m < core.held(); ++m) {
      for (int k = 0; k < m; ++k) rows_[core.size() + m].before_held.set(k, (all + late[m][k] - late[k][m]) / 2);
    }
  }

  struct {
    Line earlier_first;
    Lanes before_held;
  } rows_[kMaxElements]{};
};

SORTCERT_END_PATH
