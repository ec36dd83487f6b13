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
    std::uint32_t heavy, light;  // places among the keys
  };

  // In the order of the posets. Unless `both`, the lighter outcome has a key only on a tie.
  const std::vector<Open>& run(Kernels& kernels, const Layers& layers, std::span<const Word> keys, int level,
                               bool both);

  [[nodiscard]] Key heavy(const Open& open) const { return heavy_[open.heavy]; }
  [[nodiscard]] Key light(const Open& open) const { return light_[open.light]; }
  [[nodiscard]] std::uint64_t heavy_hash(const Open& open) const { return hashes_[open.heavy]; }

 private:
  std::vector<Move> moves_, second_;
  Keys heavy_, light_;
  std::vector<std::uint64_t> hashes_;
  std::vector<Open> open_;
};

// Open comparisons with both outcomes, found by all workers of all ranks for a caller that takes them one by one.
class Choices {
 public:
  struct Choice {
    bool tie;
    Key heavy, light;
  };

  // The choices of one poset, within words that someone else holds.
  struct List {
    std::span<const Word> words;
    std::size_t width = 1;

    [[nodiscard]] std::size_t size() const { return words.size() / (2 * width + 1); }
    Choice operator[](std::size_t i) const {
      const auto one = words.subspan(i * (2 * width + 1));
      return {one[0] != 0, one.subspan(1, width), one.subspan(1 + width, width)};
    }
  };

  // When `scouting`, a poset gets only the few choices that are likeliest to lead to a small strategy.
  Choices(Job& job, const Layers& layers, bool scouting = false)
      : job_(job), layers_(layers), scouting_(scouting), expanders_(job.workers.count()) {}

  // Calls `visit` for each poset in order, on the calling thread, with its choices most balanced first.
  void each(const Keys& keys, const std::function<int(std::size_t poset)>& level_of,
            const std::function<void(std::size_t poset, List choices)>& visit);

 private:
  void write(int worker, std::span<const Word> keys, int level, Words& out);

  Job& job_;
  const Layers& layers_;
  bool scouting_;
  std::vector<Padded<Expander>> expanders_;
};

}  // namespace sortcert
