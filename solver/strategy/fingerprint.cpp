#include "solver/strategy/fingerprint.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "solver/strategy/elements.hpp"

namespace sortcert::strategy {
namespace {

using Colours = std::array<std::uint64_t, kMaxSize>;

class Refiner {
 public:
  explicit Refiner(const WidePoset& poset) : poset_(poset) {
    const Elements order = rising(poset, everything(poset));
    for (int i = 0; i < poset.size; ++i) {
      Set rest = poset.below[order[i]];
      for (int j = i - 1; rest != 0; --j) {
        if ((rest & only(order[j])) == 0) continue;
        covers_.push_back({.lower = order[j], .upper = order[i]});
        rest &= ~(poset.below[order[j]] | only(order[j]));
      }
    }
  }

  // Refines the colours, and singles out elements, until only twins share a colour. One more round then describes the
  // poset in full.
  [[nodiscard]] std::uint64_t hash(Colours colours, bool dual) const {
    for (int cells = 0;;) {
      const Partition partition = partition_by(colours);
      if (partition.open && partition.cells == cells) ++colours[*partition.open];
      refine(colours, dual);
      if (!partition.open) break;
      cells = partition.cells;
    }
    std::uint64_t sum = 0;
    for (int x = 0; x < poset_.size; ++x) sum += colours[x];
    return sum;
  }

 private:
  struct Cover {
    std::uint8_t lower;
    std::uint8_t upper;
  };
  struct Partition {
    int cells = 0;
    std::optional<int> open;  // a member of the cell of least colour among those that are not all twins
  };

  void refine(Colours& colours, bool dual) const {
    constexpr std::uint64_t kUp = 0x9e3779b97f4a7c15;
    constexpr std::uint64_t kDown = 0xc2b2ae3d27d4eb4f;
    const Colours old = colours;
    for (const auto [lower, upper] : covers_) {
      colours[upper] += old[lower] * (dual ? kDown : kUp);
      colours[lower] += old[upper] * (dual ? kUp : kDown);
    }
    for (int x = 0; x < poset_.size; ++x) colours[x] = scramble(colours[x]);
  }

  [[nodiscard]] Partition partition_by(const Colours& colours) const {
    constexpr std::uint8_t kFree = UINT8_MAX;
    std::array<std::uint8_t, 1 << 8> first_of;  // a hash table of the cells
    first_of.fill(kFree);
    Partition partition;
    for (int x = 0; x < poset_.size; ++x) {
      auto slot = static_cast<std::uint8_t>(colours[x]);
      while (first_of[slot] != kFree && colours[first_of[slot]] != colours[x]) ++slot;
      const int first = first_of[slot];
      if (first == kFree) {
        first_of[slot] = x;
        ++partition.cells;
      } else if (poset_.below[x] != poset_.below[first] || poset_.above[x] != poset_.above[first]) {
        if (!partition.open || colours[x] < colours[*partition.open]) partition.open = x;
      }
    }
    return partition;
  }

  const WidePoset& poset_;
  boost::container::static_vector<Cover, kMaxSize * kMaxSize / 4> covers_;
};

}  // namespace

std::uint64_t fingerprint(const WidePoset& poset) {
  Colours upright{};
  Colours mirrored{};
  std::uint64_t upright_sum = 0;
  std::uint64_t mirrored_sum = 0;
  for (int x = 0; x < poset.size; ++x) {
    const int lower = ones(poset.below[x]);
    const int higher = ones(poset.above[x]);
    upright[x] = scramble(1 + lower * kMaxSize + higher);
    mirrored[x] = scramble(1 + higher * kMaxSize + lower);
    upright_sum += upright[x];
    mirrored_sum += mirrored[x];
  }
  const Refiner refiner(poset);
  if (upright_sum < mirrored_sum) return refiner.hash(upright, false);
  if (mirrored_sum < upright_sum) return refiner.hash(mirrored, true);
  return std::min(refiner.hash(upright, false), refiner.hash(mirrored, true));
}

}  // namespace sortcert::strategy
