// Decides posets depth first with a memo: the most balanced comparison first, and its default answer first.
//
// Many searches run interleaved. Each goes on until it needs a poset that nobody has expanded; then all such posets are
// expanded as one batch. Only that is parallel, so the memo is the same on any number of threads and ranks.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "solver/search/expander.hpp"
#include "solver/store/key_table.hpp"

namespace sortcert {

class Prover {
 public:
  static constexpr std::uint64_t kNoLimit = ~std::uint64_t{0};

  enum class Verdict : std::uint8_t { kOpen, kRefuted, kSortable };

  // How the adversary meets a comparison: with this refuted poset one level down.
  struct Answer {
    std::uint32_t node : 31;
    std::uint32_t lemma : 1;
  };

  // One that is scouting tries few comparisons, so only its verdict "sortable" holds.
  Prover(Team& team, Monitor& monitor, const Layers& layers, int budget, Breadth breadth = Breadth::kAll);

  // Decides all of `roots`, or returns false once the memo holds `most_nodes`. A later call goes on from there.
  bool decide(const Keys& roots, int level, std::uint64_t most_nodes = kNoLimit);

  [[nodiscard]] bool sortable(Key key, int level) const;

  // The refuted posets are numbered within each level.
  [[nodiscard]] const KeyTable& nodes(int level) const { return levels_[level].keys; }
  [[nodiscard]] std::vector<Answer> answers(int level, std::uint32_t node) const;

  // The two outcomes of a winning comparison of a sortable class other than the chain.
  [[nodiscard]] std::pair<Key, Key> winning(Key key) const;

  [[nodiscard]] std::uint64_t sortable_count(int level) const { return levels_[level].sortable; }

 private:
  struct Node {
    std::uint32_t link = 0;  // while open, its frame; once refuted, its first answer
    std::uint16_t answers = 0;
    Verdict verdict = Verdict::kOpen;
  };

  struct Level {
    KeyTable keys;
    std::deque<Node> nodes{};
    std::deque<Answer> answers{};
    std::uint64_t sortable = 0;
  };

  // A search in progress.
  struct Frame {
    int level = 0;
    std::uint32_t node = 0;
    Words choices;
    std::size_t next = 0;
    std::vector<Answer> answers;
    std::vector<std::uint32_t> waiting;  // frames
  };

  // A class is sortable at every level from `level` up.
  struct Win {
    int level;
    std::uint32_t heavy;  // its outcomes, among the winners
    std::uint32_t light;
  };

  struct Reply {
    Verdict verdict;
    std::uint32_t node;
  };

  void pause();
  Reply ask(Key key, int level, std::optional<std::uint32_t> asker);
  void expand_fresh();
  void begin(std::uint32_t frame, Choices::List choices);
  void advance(std::uint32_t frame);
  void finish(std::uint32_t frame, const std::optional<Choices::Choice>& win);

  Team& team_;
  Monitor& monitor_;
  Choices choices_;
  std::vector<Level> levels_;
  KeyTable winners_;
  std::deque<Win> wins_;
  std::deque<Frame> frames_;
  std::vector<std::uint32_t> spare_;  // frames that are unused,
  std::vector<std::uint32_t> fresh_;  // not yet expanded,
  std::vector<std::uint32_t> ready_;  // or able to go on
  std::uint64_t nodes_ = 0;
  std::uint64_t nodes_at_pause_ = 0;
};

}  // namespace sortcert
