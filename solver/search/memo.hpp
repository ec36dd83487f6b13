// What the Prover knows of the classes of one home.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "solver/search/homes.hpp"
#include "solver/store/key_table.hpp"

namespace sortcert {

// A class is sortable at every level from `level` up.
struct Win {
  int level = 0;
  Address heavy;  // the outcomes of its comparison, among the winners
  Address light;
};

class Winners {
 public:
  explicit Winners(std::size_t width) : keys_(width) {}

  // Its number, if the class is known to be sortable at that level.
  [[nodiscard]] std::optional<std::uint32_t> find(Key key, int level) const {
    const auto winner = keys_.find(key);
    return winner && wins_[*winner].level <= level ? winner : std::nullopt;
  }

  // Keeps the win of the lowest level, and returns the class's number.
  std::uint32_t add(Key key, const Win& win) {
    const auto [winner, fresh] = keys_.insert(key);
    if (fresh) wins_.push_back(win);
    if (win.level < wins_[winner].level) wins_[winner] = win;
    return winner;
  }

  [[nodiscard]] const KeyTable& keys() const { return keys_; }
  [[nodiscard]] const Win& operator[](std::uint32_t winner) const { return wins_[winner]; }

 private:
  KeyTable keys_;
  std::deque<Win> wins_;
};

// How the adversary meets a comparison: with this refuted node, one level down.
struct Answer {
  std::uint32_t home : 31;
  std::uint32_t lemma : 1;
  std::uint32_t node;
};

// The classes that were searched at one level, which are its *nodes*. Those that are sortable are among the winners.
struct MemoLevel {
  struct Node {
    std::uint32_t link = 0;  // while open, its frame; once refuted, its first answer
    std::uint16_t answers = 0;
    bool open = true;
  };

  KeyTable keys;
  std::vector<Node> nodes{};
  std::vector<Answer> answers{};
  std::uint64_t sortable = 0;
};

struct Memo {
  Winners winners;
  std::vector<MemoLevel> levels;
};

}  // namespace sortcert
