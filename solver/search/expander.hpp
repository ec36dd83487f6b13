// The open comparisons of a batch of posets: those that no closed outcome answers.
#pragma once

#include <vector>

#include "solver/kernels/kernels.hpp"
#include "solver/search/layers.hpp"

namespace sortcert {

class Expander {
 public:
  struct Open {
    Move move;
    std::uint32_t heavy;  // its place among the keys
    std::uint32_t light;
  };

  enum class Keyed { kDefaults, kBothOutcomes };

  // In the order of the posets.
  const std::vector<Open>& run(Kernels& kernels, const Layers& layers, std::span<const Word> keys, int level,
                               Keyed keyed);

  [[nodiscard]] Key heavy(const Open& open) const { return heavy_[open.heavy]; }
  [[nodiscard]] Key light(const Open& open) const { return light_[open.light]; }
  [[nodiscard]] std::uint64_t heavy_hash(const Open& open) const { return hashes_[open.heavy]; }

 private:
  std::vector<Move> moves_;
  std::vector<Move> second_;  // those whose lighter outcome gets a key
  Keys heavy_;
  Keys light_;
  std::vector<std::uint64_t> hashes_;
  std::vector<Open> open_;
};

// A search that is scouting gives a poset only the few choices that are likeliest to lead to a small strategy.
enum class Breadth { kAll, kScouting };

// Open comparisons with both outcomes, found by all workers of all ranks for a caller that takes them one by one.
class Choices {
 public:
  struct Choice {
    bool tie;
    Key heavy;
    Key light;
  };

  // The choices of one poset, within words that someone else holds.
  struct List {
    std::span<const Word> words;
    std::size_t width = 1;

    [[nodiscard]] std::size_t size() const { return words.size() / (2 * width + 1); }
    Choice operator[](std::size_t i) const {
      const auto one = words.subspan(i * (2 * width + 1));
      return {.tie = one[0] != 0, .heavy = one.subspan(1, width), .light = one.subspan(1 + width, width)};
    }
  };

  Choices(Team& team, Monitor& monitor, const Layers& layers, Breadth breadth = Breadth::kAll)
      : team_(team), monitor_(monitor), layers_(layers), breadth_(breadth), expanders_(team.workers.count()) {}

  // Calls `visit` for each poset in order, on the calling thread, with its choices most balanced first.
  void each(const Keys& keys, const std::function<int(std::size_t poset)>& level_of,
            const std::function<void(std::size_t poset, List choices)>& visit);

 private:
  void write(int worker, std::span<const Word> keys, int level, Words& out);

  Team& team_;
  Monitor& monitor_;
  const Layers& layers_;
  Breadth breadth_;
  std::vector<Padded<Expander>> expanders_;
};

}  // namespace sortcert
