// Decides posets depth first with a memo: the most balanced comparison first, and its default answer first.
//
// Many searches run at once, each a chain of frames in the homes of their classes. In a *round* every frame that can
// go on asks about its outcomes, the homes reply or open new frames, and the posets of those are expanded. What a round
// does depends only on the sets of letters, so the memo is the same on any number of threads and ranks.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "solver/search/frame.hpp"

namespace sortcert {

// All ranks of its homes make each call together.
class Prover {
 public:
  // Hears, in the task of the suspect's home, how each suspect is decided.
  struct Listener {
    std::function<void(std::uint32_t local, Key suspect)> sortable;
    // For each comparison of a refuted suspect whose default answer is sortable. The lemma has a node unless it is a
    // default answer too.
    std::function<void(int worker, Key suspect, Key lemma, std::optional<std::uint32_t> node)> lemma;
  };

  // One that is scouting tries few comparisons, so only its verdict "sortable" holds.
  Prover(const Homes& homes, Monitor& monitor, Layers& layers, int budget, Breadth breadth = Breadth::kAll);

  // Decides the start, or returns false once the memo holds `most_nodes`.
  bool decide_start(Key start, int level, std::uint64_t most_nodes);

  // Decides posets of the sweep, given in their homes, whose sortable default answers are all among the winners.
  void decide_suspects(const ByHome<Keys>& suspects, int level, const Listener& listener);

  [[nodiscard]] const Memo& memo(std::uint32_t local) const { return homes_state_[local].memo; }
  [[nodiscard]] bool sortable(Key key, int level) const;

  // Frees all its memory. No other call may follow.
  void forget();

 private:
  struct Home {
    Memo memo;
    std::deque<Frame> frames{};
    std::vector<std::uint32_t> spare{};  // frames that are unused
    std::vector<std::uint32_t> ready{};  // or able to go on
    std::uint64_t fresh = 0;             // frames that wait for their choices
    std::uint64_t nodes = 0;
    std::uint64_t letters = 0;  // sent in this round
    std::vector<std::uint32_t> wanted{};
  };

  // Over all homes, at the end of a round.
  struct Load {
    std::uint64_t fresh = 0;
    std::uint64_t others = 0;  // letters, and frames that are ready
    std::uint64_t nodes = 0;

    [[nodiscard]] std::uint64_t all() const { return fresh + others; }
  };

  void run_round(const std::function<void(std::uint32_t local)>& admit);
  void pause();
  void open_frame(std::uint32_t local, Key key, int level, std::optional<std::uint32_t> node);
  void step_frames(int worker, std::uint32_t local);
  void advance(int worker, std::uint32_t local, std::uint32_t number);
  void finish(int worker, std::uint32_t local, std::uint32_t number, std::optional<std::uint32_t> choice);
  Frame::Outcome record_win(std::uint32_t local, const Frame& frame, std::uint32_t choice);
  Frame::Outcome record_refutation(int worker, std::uint32_t local, const Frame& frame);
  void answer(int worker, std::uint32_t local, WordReader& question);
  void reply(int worker, std::uint32_t local, const Frame::Waiter& waiter, const Frame::Outcome& outcome, bool awaited);

  const Homes& homes_;
  Monitor& monitor_;
  Choices choices_;
  Mail questions_;
  Mail replies_;
  ByHome<Home> homes_state_;
  const Listener* listener_ = nullptr;
  Load load_;
  bool hurried_ = false;
  std::uint64_t work_since_pause_ = 0;
};

}  // namespace sortcert
