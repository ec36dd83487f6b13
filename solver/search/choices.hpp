// Open comparisons with both outcomes, for the passes that keep their posets in homes.
#pragma once

#include <functional>
#include <vector>

#include "solver/search/expander.hpp"
#include "solver/search/homes.hpp"

namespace sortcert {

// A search that is scouting gives a poset only the few choices that are likeliest to lead to a small strategy.
enum class Breadth { kAll, kScouting };

class Choices {
 public:
  struct Choice {
    bool tie;
    Key heavy;
    Key light;
  };

  // The choices of one poset, most balanced first, within words that someone else holds.
  struct List {
    std::span<const Word> words;
    std::size_t width = 1;

    [[nodiscard]] std::size_t size() const { return words.size() / (2 * width + 1); }
    Choice operator[](std::size_t i) const {
      const auto one = words.subspan(i * (2 * width + 1));
      return {.tie = one[0] != 0, .heavy = one.subspan(1, width), .light = one.subspan(1 + width, width)};
    }
  };

  Choices(const Homes& homes, Layers& layers, Breadth breadth = Breadth::kAll);

  // From a home's task. The filter of the level below must be held.
  void add(std::uint32_t local, int level, Key key, std::uint32_t tag);
  // Finds the choices of all that were added. All ranks call it together.
  void expand();
  // From a home's task: visits its posets, and forgets them.
  void take(std::uint32_t local, const std::function<void(std::uint32_t tag, List choices)>& visit);

 private:
  struct Batch {
    int level = 0;
    Words keys{};
    std::vector<std::uint32_t> tags{};
    Words lists{};  // for each poset: the number of words of its list, then the list
  };

  struct Slot {
    Batch* batch = nullptr;
    Expander expander;
  };

  void write_lists(const Slot& slot, std::span<const Expander::Open> opens) const;

  Team& team_;
  Layers& layers_;
  Breadth breadth_;
  Errands errands_;
  ByHome<std::vector<Batch>> batches_;
  std::vector<Padded<Slot>> slots_;
};

}  // namespace sortcert
