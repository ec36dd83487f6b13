// Exact keys for a batch of posets.
//
// Where the Labeller leaves a cell that is not all twins, each of its members is marked in turn and the least key wins.
// Posets too symmetric for that go to representative(). Every choice depends on the class alone, and a key is always a
// true relabelling, so a chance clash of colours costs only time.
#pragma once

#include "solver/kernels/generic/labeller.hpp"

SORTCERT_BEGIN_PATH

template <class Mask>
class Forms {
 public:
  explicit Forms(int elements) : labeller_(elements), size_(elements), width_(key_words(elements)) {}

  // `fetch(i, sets)` writes the i-th poset.
  template <class Fetch>
  void run(std::size_t count, Fetch fetch, Keys& keys) {
    keys.width = width_;
    keys.words.resize(count * width_);
    branches_.clear();
    symmetric_.clear();
    for (std::size_t first = 0; first < count; first += kBatch) {
      const int lanes = static_cast<int>(std::min<std::size_t>(kBatch, count - first));
      for (int lane = 0; lane < lanes; ++lane) fetch(first + lane, staged_[lane]);
      labeller_.run(staged_, {});
      for (int lane = 0; lane < lanes; ++lane) labeller_.read_key(lane, &keys.words[(first + lane) * width_]);
      for (const int lane : Members(labeller_.unsettled() & first_bits(lanes))) {
        const Branch branch{static_cast<std::uint32_t>(first + lane)};
        if (labeller_.tied(lane)) branches_.push_back({.poset = branch.poset, .dual = true});
        if (labeller_.open_cell(lane) == 0) continue;
        std::fill_n(&keys.words[branch.poset * width_], width_, ~Word{0});
        split(branch, lane);
      }
    }
    for (std::size_t first = 0; first < branches_.size();) first += run_branches(first, fetch, keys);
    std::sort(symmetric_.begin(), symmetric_.end());
    symmetric_.erase(std::unique(symmetric_.begin(), symmetric_.end()), symmetric_.end());
    for (const std::uint32_t i : symmetric_) {
      Guarded::ask(0);
      fetch(i, staged_[0]);
      std::vector<std::uint64_t> below(size_);
      for (int x = 0; x < size_; ++x) below[x] = staged_[0][x];
      std::ranges::copy(pack(representative(Poset::from_below(below))), &keys.words[i * width_]);
    }
  }

 private:
  static constexpr int kBatch = Labeller<Mask>::kBatch;
  static constexpr int kMaxDepth = 3;  // marks are two bits
  static constexpr int kMaxBranches = 6;

  struct Branch {
    std::uint32_t poset = 0;
    Mask odd_marks = 0, even_marks = 0;  // an element's mark is the depth at which it was singled out
    std::uint8_t depth = 0;
    bool dual = false;  // on a tie
  };

  template <class Fetch>
  int run_branches(std::size_t first, Fetch fetch, Keys& keys) {
    const int lanes = static_cast<int>(std::min<std::size_t>(kBatch, branches_.size() - first));
    typename Labeller<Mask>::Marks marks{};
    for (int lane = 0; lane < lanes; ++lane) {
      const Branch& branch = branches_[first + lane];
      fetch(branch.poset, staged_[lane]);
      marks.set(lane, branch.odd_marks, branch.even_marks, branch.dual);
    }
    labeller_.run(staged_, marks);
    for (int lane = 0; lane < lanes; ++lane) {
      const Branch branch = branches_[first + lane];
      if (labeller_.open_cell(lane) != 0) {
        split(branch, lane);
        continue;
      }
      Word key[key_words(kWidth<Mask>)];
      labeller_.read_key(lane, key);
      Word* best = &keys.words[branch.poset * width_];
      if (std::lexicographical_compare(key, key + width_, best, best + width_)) std::copy_n(key, width_, best);
    }
    return lanes;
  }

  void split(const Branch& branch, int lane) {
    std::uint32_t cell = labeller_.open_cell(lane);
    if ((cell & (branch.odd_marks | branch.even_marks)) == 0) {
      for (const int x : Members(cell)) {
        for (const int y : Members(cell & first_bits(x))) cell &= labeller_.twins(lane, x, y) ? ~bit(x) : ~0U;
      }
    }
    if (branch.depth == kMaxDepth || std::popcount(cell) > kMaxBranches) {
      symmetric_.push_back(branch.poset);
      return;
    }
    for (const int x : Members(cell)) {
      Branch next = branch;
      ++next.depth;
      next.odd_marks |= (next.depth & 1) != 0 ? bit(x) : 0;
      next.even_marks |= (next.depth & 2) != 0 ? bit(x) : 0;
      branches_.push_back(next);
    }
  }

  Sets<Mask> staged_[kBatch]{};
  Labeller<Mask> labeller_;
  int size_;
  std::size_t width_;
  std::vector<Branch> branches_;
  std::vector<std::uint32_t> symmetric_;
};

SORTCERT_END_PATH
