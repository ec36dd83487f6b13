// The comparisons that counting leaves. Floating point finds them, and integers settle the close calls.
#pragma once

#include "solver/kernels/generic/candidates.hpp"

SORTCERT_BEGIN_PATH

template <class Mask>
class Table {
 public:
  explicit Table(int elements) : candidates_(elements) {}

  // Appends the moves of one poset, as Kernels::comparisons describes them.
  void moves(const Order<Mask>& order, std::uint32_t poset, int level, Count least, std::vector<Move>& found) {
    const Task task{order, poset, Count{1} << (level - 1), least, found};
    const auto rough_most = static_cast<double>(task.most);
    const auto rough_least = static_cast<double>(least);
    const auto [rough, error, candidates] = candidates_.find(order, rough_most);
    const double rounder = rough < 0x1p52 ? 0x1p52 : 0;  // adding this drops the fraction
    const double all = rough + rounder - rounder;
    const bool exact = error < 0.5;
    const auto close = [margin = 4 * error](double one, double other) { return std::abs(one - other) <= margin; };

    Count exact_all = 0;
    for (const auto [u, v, known_even, rough_first] : candidates) {
      double first = rough_first + rounder - rounder;
      if (!exact) {
        const bool even = known_even || order.near(u) == order.near(v);  // as twins are
        if (even) first = all / 2;
        if ((!even && close(first, all - first)) || close(first, rough_most) || close(all - first, rough_most) ||
            close(first, rough_least) || close(all - first, rough_least)) {
          if (exact_all == 0) exact_all = candidates_.extensions(order);
          const int low = std::min(u, v);
          const int high = std::max(u, v);
          const Count rising = candidates_.extensions(outcome(order, low, high));
          add(task, low, high, rising, exact_all - rising, task.most, least);
          continue;
        }
      }
      add(task, u, v, first, all - first, rough_most, rough_least);
    }
  }

  [[nodiscard]] std::uint64_t down_sets() const { return candidates_.down_sets(); }

 private:
  struct Task {
    const Order<Mask>& order;
    std::uint32_t poset;
    Count most, least;
    std::vector<Move>& found;
  };

  // u < v has `first` extensions, and v < u has `second`.
  template <class T>
  static void add(const Task& task, int u, int v, T first, T second, T most, T least) {
    const T heavy = first > second ? first : second;
    const T light = first < second ? first : second;
    if (heavy > most) return;
    bool u_first = first > second;
    bool tie = false;
    if (first == second) {
      const int lead = new_pairs(task.order, v, u) - new_pairs(task.order, u, v);
      tie = lead == 0;
      u_first = tie ? u < v : lead > 0;
    }
    const auto low = static_cast<std::uint8_t>(pick(u_first, u, v));
    const auto high = static_cast<std::uint8_t>(u + v - low);
    const float share = Move::kWhole / static_cast<float>(first + second);
    const auto balance = static_cast<std::uint32_t>(static_cast<float>(heavy) * share);
    task.found.emplace_back() = {.poset = task.poset,
                                 .u = low,
                                 .v = high,
                                 .tie = tie,
                                 .heavy_in_scope = heavy >= least,
                                 .light_in_scope = light >= least,
                                 .balance = balance};
  }

  static int new_pairs(const Order<Mask>& order, int u, int v) {
    int count = 0;
    for (const int y : Members(order.above[v] | bit(v))) {
      count += std::popcount((order.below[u] | bit(u)) & ~std::uint32_t{order.below[y]});
    }
    return count;
  }

  // The labels stay a linear extension if u has the lower one.
  static Order<Mask> outcome(Order<Mask> order, int u, int v) {
    const std::uint32_t low = order.below[u] | bit(u);
    const std::uint32_t high = order.above[v] | bit(v);
    for (const int y : Members(high)) order.below.set(y, order.below[y] | low);
    for (const int x : Members(low)) order.above.set(x, order.above[x] | high);
    return order;
  }

  Candidates<Mask> candidates_;
};

SORTCERT_END_PATH
