// Exact keys for a batch of posets.
//
// Where the Labeller leaves a cell that is not all twins, each of its members is marked in turn and the least key wins.
// Posets too symmetric for that go to representative(). Every choice depends on the class alone, and a key is always a
// true relabelling, so a chance clash of colours costs only time.
#pragma once

template <class Mask>
class Forms {
 public:
  explicit Forms(int elements) : labeller_(elements), size_(elements), width_(key_words(elements)) {}

  // `fetch(i, sets)` writes the i-th poset.
  template <class Fetch>
  void run(std::size_t count, Fetch fetch, Keys& keys) {
    keys.width = width_;
    keys.words.resize(count * width_);
    jobs_.clear();
    symmetric_.clear();
    for (std::size_t first = 0; first < count; first += kBatch) {
      const int lanes = static_cast<int>(std::min<std::size_t>(kBatch, count - first));
      for (int lane = 0; lane < lanes; ++lane) fetch(first + lane, staged_[lane]);
      labeller_.run(staged_, {});
      for (int lane = 0; lane < lanes; ++lane) labeller_.read_key(lane, &keys.words[(first + lane) * width_]);
      for (const int lane : Members(labeller_.unsettled() & first_bits(lanes))) {
        const Job job{static_cast<std::uint32_t>(first + lane)};
        if (labeller_.tied(lane)) jobs_.push_back({job.poset, 0, 0, 0, true});
        if (labeller_.open_cell(lane) == 0) continue;
        std::fill_n(&keys.words[job.poset * width_], width_, ~Word{0});
        branch(job, lane);
      }
    }
    for (std::size_t first = 0; first < jobs_.size();) first += run_jobs(first, fetch, keys);
    std::sort(symmetric_.begin(), symmetric_.end());
    symmetric_.erase(std::unique(symmetric_.begin(), symmetric_.end()), symmetric_.end());
    for (const std::uint32_t i : symmetric_) {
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

  struct Job {
    std::uint32_t poset = 0;
    Mask odd_marks = 0, even_marks = 0;  // an element's mark is the depth at which it was singled out
    std::uint8_t depth = 0;
    bool dual = false;  // on a tie
  };

  template <class Fetch>
  int run_jobs(std::size_t first, Fetch fetch, Keys& keys) {
    const int lanes = static_cast<int>(std::min<std::size_t>(kBatch, jobs_.size() - first));
    typename Labeller<Mask>::Marks marks{};
    for (int lane = 0; lane < lanes; ++lane) {
      const Job& job = jobs_[first + lane];
      fetch(job.poset, staged_[lane]);
      marks.set(lane, job.odd_marks, job.even_marks, job.dual);
    }
    labeller_.run(staged_, marks);
    for (int lane = 0; lane < lanes; ++lane) {
      const Job job = jobs_[first + lane];
      if (labeller_.open_cell(lane) != 0) {
        branch(job, lane);
        continue;
      }
      Word key[key_words(kWidth<Mask>)];
      labeller_.read_key(lane, key);
      Word* best = &keys.words[job.poset * width_];
      if (std::lexicographical_compare(key, key + width_, best, best + width_)) std::copy_n(key, width_, best);
    }
    return lanes;
  }

  void branch(const Job& job, int lane) {
    std::uint32_t cell = labeller_.open_cell(lane);
    if ((cell & (job.odd_marks | job.even_marks)) == 0) {
      for (const int x : Members(cell)) {
        for (const int y : Members(cell & first_bits(x))) cell &= labeller_.twins(lane, x, y) ? ~bit(x) : ~0U;
      }
    }
    if (job.depth == kMaxDepth || std::popcount(cell) > kMaxBranches) {
      symmetric_.push_back(job.poset);
      return;
    }
    for (const int x : Members(cell)) {
      Job next = job;
      ++next.depth;
      next.odd_marks |= (next.depth & 1) != 0 ? bit(x) : 0;
      next.even_marks |= (next.depth & 2) != 0 ? bit(x) : 0;
      jobs_.push_back(next);
    }
  }

  Sets<Mask> staged_[kBatch]{};
  Labeller<Mask> labeller_;
  int size_;
  std::size_t width_;
  std::vector<Job> jobs_;
  std::vector<std::uint32_t> symmetric_;
};
