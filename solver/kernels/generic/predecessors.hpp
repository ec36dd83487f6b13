// One step back from a poset P: each Q with Q + u<v = P and e(Q + v<u) <= e(P).
#pragma once

#include "solver/kernels/generic/sieve.hpp"
#include "solver/kernels/generic/weakenings.hpp"

SORTCERT_BEGIN_PATH

template <class Mask, class T>
class Predecessors {
 public:
  explicit Predecessors(int elements) : size_(elements), orders_(elements) {}

  // Appends to `posets` and `moves`, as Kernels::predecessors describes them.
  void run(const Order<Mask>& order, const format::Layer& claim, Count least, std::vector<Sets<Mask>>& posets,
           std::vector<Move>& moves) {
    // Twins give the same classes, so only the first of a run is used.
    const std::uint32_t firsts = first_bits(size_) & ~Twins(order, size_).repeats();
    Sets<Mask> lower{};  // the elements that each one covers
    int edges = 0;
    for (int v = 1; v < size_; ++v) {
      lower.set(v, order.below[v] & ~order.above.meeting(order.below[v]));
      edges += std::popcount(lower[v]);
    }
    if (edges == 0) return;
    const T extensions = orders_.count(order);
    if (Count{2} * extensions < claim.least_extensions) return;
    const T need = claim.least_extensions > extensions ? static_cast<T>(claim.least_extensions - extensions) : 0;

    for (const Cover& cover : sieve_.run(order, lower, firsts, orders_, need)) {
      const int u = cover.u;
      const int v = cover.v;
      const auto take = [&](const Order<Mask>& weaker, int more_edges, T sibling, bool in_scope) {
        if (static_cast<std::uint32_t>(edges + more_edges) > claim.most_edges) return;
        const auto balance = static_cast<std::uint32_t>(static_cast<float>(extensions) * Move::kWhole /
                                                        static_cast<float>(extensions + sibling));
        moves.emplace_back() = {.poset = static_cast<std::uint32_t>(posets.size()),
                                .u = static_cast<std::uint8_t>(u),
                                .v = static_cast<std::uint8_t>(v),
                                .heavy_in_scope = true,
                                .light_in_scope = in_scope,
                                .balance = balance};
        posets.push_back(weaker.below);
      };
      const auto search = [&](auto& weakenings) {
        if (!weakenings.search(siblings_, orders_, order, u, v, extensions, need)) return false;
        for (const auto& [candidate, sibling] : weakenings.found()) {
          Order<Mask> weaker = order;
          const int more_edges = weakenings.weaken(candidate, weaker);
          take(weaker, more_edges, sibling, sibling >= least);
        }
        return true;
      };
      if ((order.near(u) ^ order.near(v)) == (bit(u) | bit(v))) {
        // They become twins, so the sibling is P again, and any further drop would make it the heavier.
        Order<Mask> twins = order;
        const int more_edges = std::popcount(drop(twins, u, v)) - 1;
        take(twins, more_edges, extensions, false);
      } else if (!search(few_)) [[unlikely]] {
        search(many_);
      }
    }
  }

 private:
  // There are at most n^2 / 4 relations from below u to above v.
  static constexpr int kMostWords = kWidth<Mask> * kWidth<Mask> / 4 / 32;

  int size_;
  Orders<Mask, T> orders_;
  Sieve<Mask, T> sieve_;
  Siblings<Mask, T> siblings_;
  Weakenings<Mask, T, 1> few_;
  Weakenings<Mask, T, kMostWords> many_;
};

SORTCERT_END_PATH
