// The comparisons of a poset that floating point cannot rule out, by whichever way of counting suits the poset.
#pragma once

#include "solver/kernels/generic/block_counts.hpp"
#include "solver/kernels/generic/small_parts.hpp"
#include "solver/kernels/generic/step_counts.hpp"

SORTCERT_BEGIN_PATH

template <class Mask>
class Candidates {
 public:
  struct Candidate {
    std::uint8_t u, v;
    bool even;       // it is known that the outcomes have equal counts
    double u_first;  // about e(P + u<v)
  };
  struct Found {
    double all, error;  // about e(P), and how far any of the counts may be off
    std::span<const Candidate> candidates;
  };

  explicit Candidates(int elements) : size_(elements) {}

  // Those whose outcomes may both have at most `most` extensions, but for those that twins repeat.
  Found find(const Order<Mask>& order, double most) {
    twins_ = Twins(order, size_);
    if constexpr (sizeof(Mask) > 2) {
      const std::uint32_t aside = size_ >= kLeastToSetAside ? SmallParts::choose(order, size_) : 0;
      if (aside != 0) return find_apart(order, aside, most);
    }
    const Split split = Split::choose(order, first_bits(size_));
    if constexpr (sizeof(Mask) > 2) {
      if (!Core<std::uint16_t>::fits(order, split)) return find_whole(wide_, order, split, most);
    }
    return find_whole(narrow_, order, split, most);
  }

  // e(P), in integers.
  Count extensions(const Order<Mask>& order) {
    Count product = 1;
    for (std::uint32_t rest = first_bits(size_); rest != 0;) {
      const std::uint32_t part = first_part(order, rest);
      wide_.core.take(order, Split::choose(order, part));
      product *= wide_.core.extensions() * kChoose[std::popcount(rest)][std::popcount(part)];
      rest ^= part;
    }
    return product;
  }

  [[nodiscard]] std::uint64_t down_sets() const { return narrow_.core.links().listed() + wide_.core.links().listed(); }

 private:
  static constexpr int kLeastToSetAside = 21;  // elements; with fewer it costs more than it saves

  template <class CoreMask>
  struct Counter {
    Core<CoreMask> core;
    std::conditional_t<sizeof(CoreMask) == 2, StepCounts, BlockCounts> counts;
  };

  template <class CoreMask>
  Found find_whole(Counter<CoreMask>& counter, const Order<Mask>& order, Split split, double most) {
    counter.core.take(order, split);
    const double all = counter.counts.fill(counter.core);
    const double error = counter.counts.error(counter.core, all);
    return {all, error, {list_, within(counter, order, split.dual, all - most - 2 * error, most + 2 * error)}};
  }

  Found find_apart(const Order<Mask>& order, std::uint32_t aside, double most) {
    const Split split = Split::choose(order, first_bits(size_) ^ aside);
    small_.count(split.dual ? order.above : order.below, aside);
    const int few = small_.size();
    wide_.core.take(order, split.holding_at_most(Core<std::uint32_t>::kMostHeld - few));
    const double rest = wide_.counts.fill(wide_.core, few);
    const double shuffles = kChoose[size_][few];
    const double scale = shuffles * small_.extensions();
    const double all = rest * scale;
    const double error = 512 * wide_.counts.error(wide_.core, all);  // a polynomial's terms cancel by up to 3^8
    const double low = all - most - 2 * error;
    const double high = most + 2 * error;

    Candidate* end = within(wide_, order, split.dual, low / scale, high / scale);
    for (Candidate& candidate : std::span(list_, end)) candidate.u_first *= scale;
    const auto offer = [&](int u, int v, bool even, double count) {
      if (low <= count && count <= high) end = put(order, split.dual ? v : u, split.dual ? u : v, even, count, end);
    };
    for (int y = 0; y < few; ++y) {
      for (int x = 0; x < y; ++x) {
        const std::uint32_t count = small_.before(x, y);
        offer(small_.label(x), small_.label(y), 2 * count == small_.extensions(), rest * shuffles * count);
      }
      const auto terms = small_.polynomial(y);
      for (int x = 0; x < wide_.core.elements(); ++x) {
        double count = 0;
        for (int j = 1; j <= few; ++j) count += terms[j] * wide_.counts.moment(x, j);
        offer(wide_.core.label(x), small_.label(y), false, count * shuffles);
      }
    }
    return {all, error, {list_, end}};
  }

  // Starts the list with the counter's comparisons that have an outcome in low .. high, and returns its end.
  template <class CoreMask>
  Candidate* within(const Counter<CoreMask>& counter, const Order<Mask>& order, bool dual, double low, double high) {
    const auto& [core, counts] = counter;
    // Packed two rows to a word, so that the loop below seldom runs dry. A row has the core first, and then the held.
    std::uint64_t balanced[kWidth<Mask> / 2]{};
    for (int x = 0; x < core.elements(); ++x) {
      const int held = x < core.size() ? core.held() : x - core.size();
      std::uint64_t row = std::uint64_t{counts.before_held(x).within(low, high) & first_bits(held)} << core.size();
      if (x < core.size()) row |= counts.earlier_first(x).within(low, high) & first_bits(x);
      balanced[x / 2] |= row << x % 2 * 32;
    }
    Candidate* end = list_;
    for (int word = 0; 2 * word < core.elements(); ++word) {
      for (std::uint64_t rest = balanced[word]; rest != 0; rest &= rest - 1) {
        const int x = 2 * word + std::countr_zero(rest) / 32;
        const int y = std::countr_zero(rest) % 32;
        const bool held = y >= core.size();
        const int lower = pick(held != dual, x, y);
        const double count = counts.at(x, pick(held, y - core.size(), y), held);
        end = put(order, core.label(lower), core.label(x + y - lower), false, count, end);
      }
    }
    return end;
  }

  Candidate* put(const Order<Mask>& order, int u, int v, bool even, double u_first, Candidate* end) const {
    *end = {static_cast<std::uint8_t>(u), static_cast<std::uint8_t>(v), even, u_first};
    const std::uint32_t related = order.below[std::max(u, v)] >> std::min(u, v);
    return end + (~related & static_cast<std::uint32_t>(twins_.first_of_its_kind(u, v)));
  }

  int size_;
  Twins twins_;
  Counter<std::uint16_t> narrow_;
  Counter<std::uint32_t> wide_;
  SmallParts small_;
  Candidate list_[kWidth<Mask> * kWidth<Mask> / 2]{};
};

SORTCERT_END_PATH
