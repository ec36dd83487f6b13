// The counts for a core with thousands of down-sets.
//
// Each count sums some term over the sets that hold an element y. *Folding* gives all those sums at one addition a
// term: from the last block to the first, each set passes its sum on to its parent. A set holds y just if its line of
// parents meets y's block, so that block's total is the sum for y.
//
// A head has only the lanes in use: moments, held elements, the plain one. For the moments, put the elements at uniform
// heights in 0 .. 1, with room s above x. The mean of s^j is the chance that j more elements, related to none, all
// follow x. So their lane has R + j in place of R, until the first of the j is placed.
#pragma once

#include "solver/kernels/generic/counts.hpp"

SORTCERT_BEGIN_PATH

class BlockCounts : public Counts<std::uint32_t> {
  using Mask = std::uint32_t;
  using Number = BlockLinks::Number;

 public:
  // Returns e(P). The moments and the held elements together must leave a lane free.
  double fill(const Core<Mask>& core, int moments = 0) {
    if (moments != moments_) set_lanes(moments);
    with_count<true, 1, Lanes::kParts>((moments + core.held()) / Lanes::kStep + 1, [&](auto parts) {
      sum_paths<decltype(parts)::value>(core);
      fold_sets<decltype(parts)::value>(core);
    });
    fold_steps(core);
    return all_;
  }

  [[nodiscard]] double moment(int x, int j) const { return means_[x][j - 1]; }  // e(P) times the mean of s^j

 private:
  using Some = Lanes::Vector;

  void set_lanes(int moments) {
    moments_ = moments;
    for (int r = 0; r <= kMaxElements; ++r) {
      for (int lane = 0; lane < Core<Mask>::kMostHeld; ++lane) {
        changes_[r].set(lane, kShares[r + (lane < moments ? lane + 1 : 1)] - kShares[r]);
      }
    }
  }

  // Gives a set's lanes that differ from the plain one.
  [[nodiscard]] auto special_lanes(const Core<Mask>& core) const {
    return [released = core.released(), moments = moments_](int i) {
      return released[i] << moments | first_bits(moments);
    };
  }

  template <int kParts>
  void sum_paths(const Core<Mask>& core) {
    const BlockLinks& links = core.links();
    const int size = links.size();
    const std::size_t stride = links.stride();
    const Mask* waiting = core.waiting();
    Part* heads = room(heads_, (size + std::size_t{1}) * kParts);
    double* plain = room(plain_, size + 1);
    // Onward sums are passed down the links. A missing link leads to a slot for its chain, so that these do not queue
    // up.
    double* onwards = room(onwards_, kMaxElements + size + 1) + kMaxElements;
    const auto weigh = [=, changes = changes_, special = special_lanes(core)](int i, const Some* sum) {
      const std::uint32_t lanes = special(i);
      for (int p = 0; p < kParts; ++p) {
        const Some change = keep(changes[waiting[i]].parts[p], lanes >> p * Lanes::kStep);
        heads[(i + 1) * kParts + p].lanes = sum[p] * (kShares[waiting[i]] + change);
      }
      plain[i + 1] = heads[(i + 2) * kParts - 1].lanes[Lanes::kStep - 1];
    };
    std::fill_n(heads, kParts, Part{});
    std::fill(onwards - kMaxElements, onwards + size, 0.0);
    onwards[size] = 1;
    const auto orders = static_cast<double>(kFactorial[core.elements()]);
    Some sum[kParts];
    for (Some& some : sum) some = splat<Some>(orders);
    weigh(0, sum);
    const Number* down = links.down();
    // Heads and onward sums at once, as each waits on its own last sums.
    for (int i = 1, j = size - 1, chains = links.chains(); i < size; ++i, --j) {
      for (Some& some : sum) some = Some{};
      const double onward = onwards[j + 1] * kShares[waiting[j]];
      onwards[j + 1] = onward;
      for (std::ptrdiff_t c = chains - 1; c >= 0; --c) {
        const Part* head = heads + std::size_t{down[c * stride + i]} * kParts;
        for (int p = 0; p < kParts; ++p) sum[p] += head[p].lanes;
        const std::ptrdiff_t below = down[c * stride + j];
        onwards[below - (c & -static_cast<std::ptrdiff_t>(below == 0))] += onward;
      }
      weigh(i, sum);
    }
    onwards[1] *= kShares[waiting[0]];
    all_ = orders * onwards[1];
  }

  // In the lane of a released element, head times onward sum is the extensions that have just this set of the core
  // before it.
  template <int kParts>
  void fold_sets(const Core<Mask>& core) {
    const BlockLinks& links = core.links();
    const Number* parents = links.parents();
    const double* onwards = onwards_.data() + kMaxElements;
    Part* terms = heads_.data();
    const auto special = special_lanes(core);
    for (int i = 0; i < links.size(); ++i) {
      const Some onward = splat<Some>(onwards[i + 1]);
      const std::uint32_t lanes = special(i);
      for (int p = 0; p < kParts; ++p) {
        Some& term = terms[(i + 1) * kParts + p].lanes;
        term = keep(term * onward, lanes >> p * Lanes::kStep);
      }
    }
    Lanes late[Core<Mask>::kMostHeld];
    Number* numbers = room(numbers_, links.stride() + BlockLinks::kStep);
    for (int y = core.size() - 1; y >= -1; --y) {  // at last the empty set, which releases what needs nothing
      const int begin = y < 0 ? 0 : links.begin(y);
      const int end = links.begin(y + 1);
      for (int m = 0; m < core.held(); ++m) {
        if (static_cast<int>(std::bit_width(core.releasing(m).want)) != y + 1) continue;
        Lanes sum{};
        for (const Number *at = numbers, *last = links.select(core.releasing(m), numbers, begin, end); at != last;
             ++at) {
          for (int p = 0; p < kParts; ++p) sum.parts[p] += terms[std::size_t{*at} * kParts + p].lanes;
        }
        read_lanes(core, core.size() + m, sum, late[m]);
      }
      if (y < 0) break;
      Lanes sum{};
      for (int i = begin; i < end; ++i) {
        for (int p = 0; p < kParts; ++p) {
          const Some term = terms[(i + 1) * kParts + p].lanes;
          sum.parts[p] += term;
          terms[std::size_t{parents[i]} * kParts + p].lanes += term;
        }
      }
      read_lanes(core, y, sum, rows_[y].before_held);
    }
    compare_held(core, all_, late);
  }

  // From the sum over the sets that hold or release x. A held x takes a uniform share of the room at its release.
  void read_lanes(const Core<Mask>& core, int x, const Lanes& sum, Lanes& held) {
    for (int j = 1; j <= moments_; ++j) means_[x][j - 1] = sum[j - 1] * j / (x < core.size() ? 1 : j + 1);
    for (int m = 0; m < core.held(); ++m) held.set(m, sum[moments_ + m]);
  }

  // The extensions with y before x, for x < y, are those whose step for x leads to a set with y. Where a set past x's
  // own block can give up x, so can its parent.
  void fold_steps(const Core<Mask>& core) {
    const BlockLinks& links = core.links();
    const Mask* sets = links.sets();
    const Number* parents = links.parents();
    const double* heads = plain_.data();
    const double* onwards = onwards_.data() + kMaxElements;
    Number* numbers = numbers_.data();
    double* passed = room(passed_, links.size() + 1);
    std::fill_n(passed, links.size() + 1, 0.0);
    for (int x = 0; x < core.size(); ++x) {
      const Number* column = links.down() + links.chain_of(x) * links.stride();
      double from_block[kMaxElements + 1]{};  // at y + 1: the totals of y's block and all later ones
      double total = 0;
      for (const Number* at = links.select(core.giving(x), numbers, links.begin(x + 1), links.size()); at != numbers;) {
        const std::size_t to = *--at;
        const double term = std::exchange(passed[to], 0) + heads[column[to - 1]] * onwards[to];
        passed[parents[to - 1]] += term;  // what reaches x's own block is not read again
        total += term;
        from_block[kMaxElements - std::countl_zero(sets[to - 1])] = total;
      }
      double later = 0;
      for (int y = core.size() - 1; y > x; --y) {
        const double so_far = std::max(from_block[y + 1], later);
        rows_[y].earlier_first.set(x, all_ - (so_far - later));
        later = so_far;
      }
    }
  }

  Lanes changes_[kMaxElements + 1]{};  // at R: what a lane adds to 1 / R where it differs from the plain one
  double means_[kMaxElements][Core<Mask>::kMostHeld]{};
  double all_ = 0;
  int moments_ = -1;
  std::vector<Part> heads_;  // by number, a few parts to a set
  std::vector<double> plain_, onwards_, passed_;
  std::vector<Number> numbers_;
};

SORTCERT_END_PATH
