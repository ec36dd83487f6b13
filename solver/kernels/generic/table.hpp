// The comparisons that counting leaves. Narrow posets with few extensions are counted abreast. For each of the others
// floating point finds the comparisons, and integers settle the close calls.
#pragma once

#include "solver/kernels/generic/abreast.hpp"
#include "solver/kernels/generic/candidates.hpp"

SORTCERT_BEGIN_PATH

template <class Mask>
class Table {
 public:
  explicit Table(int elements) : size_(elements), candidates_(elements) {}

  // The moves of the posets, as Kernels::comparisons describes them.
  void moves(std::span<const Order<Mask>> orders, int level, Count least, std::vector<Move>& found) {
    sort_narrow(orders, level);
    spans_.assign(orders.size(), std::nullopt);
    staged_.clear();
    for (std::size_t first = 0; first < narrow_.size();) first += count_abreast(orders, first, level, least);
    for (std::uint32_t i = 0; i < orders.size(); ++i) {
      if (const auto& span = spans_[i]) {
        found.insert(found.end(), staged_.begin() + span->first, staged_.begin() + span->second);
      } else {
        count_alone(orders[i], i, level, least, found);
      }
    }
  }

  [[nodiscard]] std::uint64_t down_sets() const { return candidates_.down_sets(); }

 private:
  static constexpr int kBatch = Abreast<Mask>::kBatch;
  static constexpr std::size_t kFewestAbreast = 16;  // posets; among fewer, too few have like shapes
  static constexpr int kMostPadding = 3;             // a batch's grid, over most_cells()

  // Of a narrow poset's grid. Beyond this it is quicker counted alone.
  [[nodiscard]] int most_cells() const {
    constexpr int kCellsToPair = 12;
    return kCellsToPair * size_ * size_;
  }

  // Lists the posets that may be counted abreast, with like shapes together.
  void sort_narrow(std::span<const Order<Mask>> orders, int level) {
    narrow_.clear();
    if (orders.size() < kFewestAbreast || level > Abreast<Mask>::kMostLevel || size_ > Abreast<Mask>::kMostElements)
      return;
    Chains* const chains = room(chains_, orders.size());
    for (std::size_t i = 0; i < orders.size(); ++i) {
      if (!chains[i].find(orders[i].below, size_) || Chains::cells(chains[i].shape) > most_cells()) continue;
      narrow_.push_back(Count{chains[i].shape} << 32 | i);
    }
    std::ranges::sort(narrow_);
  }

  // Stages the moves of a batch of the narrow posets, from the `first` on, and returns their number.
  int count_abreast(std::span<const Order<Mask>> orders, std::size_t first, int level, Count least) {
    const auto poset = [&](int lane) { return static_cast<std::uint32_t>(narrow_[first + lane]); };
    std::uint64_t shape = 0;
    int lanes = 0;
    for (; lanes < kBatch && first + lanes < narrow_.size(); ++lanes) {
      const std::uint64_t joined = Chains::join(shape, chains_[poset(lanes)].shape);
      if (Chains::cells(joined) > kMostPadding * most_cells()) break;
      shape = joined;
    }
    abreast_.begin(shape);
    for (int lane = 0; lane < lanes; ++lane) abreast_.put(lane, orders[poset(lane)].below, chains_[poset(lane)]);
    const std::uint32_t most = bit(level - 1);
    const auto short_least = static_cast<std::uint32_t>(std::min<Count>(least, ~0U));
    abreast_.count(most);
    for (int lane = 0; lane < lanes; ++lane) {
      const Task task{orders[poset(lane)], poset(lane), most, least, staged_};
      const Twins twins(task.order, size_);
      const std::uint32_t all = abreast_.extensions(lane);
      const auto begin = static_cast<std::uint32_t>(staged_.size());
      abreast_.each(lane, [&](int u, int v, std::uint32_t u_first) {
        if (twins.first_of_its_kind(u, v)) add(task, u, v, u_first, all - u_first, most, short_least);
      });
      spans_[task.poset].emplace(begin, staged_.size());
    }
    return lanes;
  }

  void count_alone(const Order<Mask>& order, std::uint32_t poset, int level, Count least, std::vector<Move>& found) {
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

  int size_;
  Candidates<Mask> candidates_;
  Abreast<Mask> abreast_;
  std::vector<Chains> chains_;
  std::vector<Count> narrow_;  // a shape, and under it a poset's place
  std::vector<Move> staged_;
  std::vector<std::optional<std::pair<std::uint32_t, std::uint32_t>>> spans_;  // by poset: its moves in staged_
};

SORTCERT_END_PATH
