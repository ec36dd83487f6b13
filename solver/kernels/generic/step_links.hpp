// The links of a small lattice, both ways, found by a scan of its sets for each element, and a table of all subsets.
#pragma once

#include "solver/kernels/generic/lattice.hpp"

SORTCERT_BEGIN_PATH

template <class Mask>
class StepLinks : public Lattice<Mask> {
 public:
  // The numbers of the sets with one element of a chain less, and one more.
  struct Link {
    Mask down, up;
  };

  // `part` is the first few elements.
  void link(const Order<Mask>& order, std::uint32_t part) {
    this->list(order, part);
    const std::size_t chains = this->chains();
    const Mask* const sets = this->sets();
    Mask* const numbers = room(numbers_, std::size_t{part} + 1);
#pragma GCC unroll 4
    for (int i = 0, size = this->size(); i < size; ++i) numbers[sets[i]] = i + 1;

    Mask* from = room(from_, (chains + 1) * this->stride() + this->kStep);
    for (const int x : Members(part)) {
      Mask* const end = this->select(can_take(order, x), from);
      sources_[x] = {from, end};
      from = end;
    }
    Link* const links = room(links_, (this->size() + 1) * chains);
    std::fill_n(links, (this->size() + 1) * chains, Link{});
    Mask* to = room(to_, from_.size());
    for (const int x : Members(part)) {
      Link* const column = links + this->chain_of(x);
      for (const std::size_t source : sources_[x]) {
        const std::size_t target = numbers[sets[source - 1] | bit(x)];
        *to++ = target;
        column[target * chains].down = source;
        column[source * chains].up = target;
      }
    }
  }

  [[nodiscard]] std::span<const Mask> sources(int x) const { return sources_[x]; }  // the sets that can take x
  [[nodiscard]] const Mask* targets(int x) const { return to_.data() + (sources_[x].data() - from_.data()); }
  [[nodiscard]] const Link* links() const { return links_.data(); }  // by number, and then by chain
  [[nodiscard]] Mask below(int chain, int place) const { return links_[(place + 1) * this->chains() + chain].down; }

 private:
  std::vector<Mask> numbers_;  // by set
  std::vector<Mask> from_, to_;
  std::vector<Link> links_;
  std::span<const Mask> sources_[kWidth<Mask>];
};

SORTCERT_END_PATH
