// The sweep, on a weighted sample of each level.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

#include "solver/plan/band.hpp"
#include "solver/search/monitor.hpp"
#include "solver/search/team.hpp"
#include "solver/store/key_table.hpp"

namespace sortcert {

inline double total(const std::vector<double>& levels) { return std::accumulate(levels.begin(), levels.end(), 0.0); }

// The work of expanding a poset, in units of listing and counting one down-set of a narrow poset.
double expansion_work(int elements, double down_sets);

struct Sample {
  std::vector<double> classes;  // by level
  std::vector<double> work;
  std::vector<double> seconds;  // on one thread, here and now, but for keys that an earlier sample has left

  [[nodiscard]] double seconds_per_work() const { return total(seconds) / std::max(total(work), 1.0); }
};

class Sampler {
 public:
  Sampler(Team& team, Monitor& monitor, const Poset& start, int budget)
      : team_(team), monitor_(monitor), start_(start), budget_(budget) {}

  // Expands about `most` posets a level, and is exact for as long as the levels are no larger, except that it takes
  // every poset in scope to be excluded.
  Sample sweep(const Band& band, std::size_t most);

 private:
  struct Expansion {
    // For each poset: its down-sets, its numbers of even classes and of default answers, and the move, balance and key
    // of each.
    Words found;
    double seconds_per_work = 0;
  };

  Expansion expand(const Keys& posets, int level, Count least);
  void find_keys(Kernels& kernels, Key poset, std::span<const Move> moves, Keys& keys) const;
  void remember(Key poset, Word move, Key answer);

  Team& team_;
  Monitor& monitor_;
  const Poset& start_;
  int budget_;
  // Every band has much the same top levels. Their posets are too few for many threads, and so symmetric that the keys
  // of their answers take long, so those are kept.
  KeyTable asked_{team_.width + 1};  // a poset's key, and a move
  Keys answers_{.width = team_.width};
};

}  // namespace sortcert
