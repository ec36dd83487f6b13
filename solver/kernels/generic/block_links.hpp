// The links of a large lattice, at a cost for each link and not for each set and element, as in StepLinks.
//
// The sets whose last element is y make a *block*. Each is y added to a set of an earlier block, its *parent*, and
// its other links are its parent's, with y added at their far end too.
#pragma once

#include "solver/kernels/generic/lattice.hpp"

SORTCERT_BEGIN_PATH

class BlockLinks : public Lattice<std::uint32_t> {
 public:
  using Number = std::uint32_t;

  // `part` is the first few elements.
  void link(const Order<std::uint32_t>& order, std::uint32_t part) {
    list(order, part);
    Number* parents = room(parents_, stride() + kStep);
    Number* down = room(down_, chains() * stride());
    Number* grown = room(grown_, size() + 1);  // at a parent: its child. Zero between blocks
    for (int c = 0; c < chains(); ++c) down[c * stride()] = 0;
    begin_[0] = 1;
    for (const int y : Members(part)) {
      const int begin = begin_[y];
      const auto end = static_cast<int>(select(can_take(order, y), parents + begin, 0, begin) - parents);
      begin_[y + 1] = end;
      for (int i = begin; i < end; ++i) grown[parents[i]] = i + 1;
      for (int c = 0; c < chains(); ++c) {
        Number* column = down + c * stride();
        if (c == chain_of(y)) {
          std::copy(parents + begin, parents + end, column + begin);
        } else {
#pragma GCC unroll 4
          for (int i = begin; i < end; ++i) column[i] = grown[column[parents[i] - std::size_t{1}]];
        }
      }
      for (int i = begin; i < end; ++i) grown[parents[i]] = 0;
    }
  }

  // The place of the first set of y's block, which ends where the next begins. Place 0 is the empty set.
  [[nodiscard]] int begin(int y) const { return begin_[y]; }
  // By place: the number of the set's parent and, in a column for each chain, of the set with one element of it less.
  [[nodiscard]] const Number* parents() const { return parents_.data(); }
  [[nodiscard]] const Number* down() const { return down_.data(); }
  [[nodiscard]] Number below(int chain, int place) const { return down_[chain * stride() + place]; }

 private:
  std::vector<Number> parents_, down_, grown_;
  int begin_[kMaxElements + 1]{};
};

SORTCERT_END_PATH
