// The links of a small lattice, both ways, found by a scan of all its sets for each element.
#pragma once

#include "solver/kernels/generic/lattice.hpp"

SORTCERT_BEGIN_PATH

template <class Mask>
class StepLinks : public Lattice<Mask> {
 public:
  // The steps that add one element: from the set numbered from[i] to the one numbered to[i].
  struct Steps {
    const Mask *from, *to;
    std::size_t count;
  };

  void link(const Order<Mask>& order, std::uint32_t part) {
    this->list(order, part);
    const std::size_t stride = this->stride();
    Mask* from = room(from_, (this->chains() + 1) * stride + this->kStep);
    Mask* to = room(to_, (this->chains() + 1) * stride + this->kStep);
    for (const int x : Members(part)) {
      const std::size_t count = this->select(can_take(order, x), from) - from;
      this->select(can_give(order, x), to);
      steps_[x] = {from, to, count};
      from += count;
      to += count;
    }
    Mask* down = this->columns(down_, this->chains());
    Mask* up = this->columns(up_, this->chains());
    for (const int x : Members(part)) {
      this->spread(can_give(order, x), steps_[x].from, down + this->chain_of(x) * stride);
      this->spread(can_take(order, x), steps_[x].to, up + this->chain_of(x) * stride);
    }
  }

  [[nodiscard]] const Steps& steps(int x) const { return steps_[x]; }
  // A column for each chain: the number of the set with one element of that chain less, or one more.
  [[nodiscard]] const Mask* down() const { return down_.data(); }
  [[nodiscard]] const Mask* up() const { return up_.data(); }

 private:
  std::vector<Mask> from_, to_, down_, up_;
  Steps steps_[kWidth<Mask>]{};
};

SORTCERT_END_PATH
