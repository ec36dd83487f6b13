#include "solver/search/prover.hpp"

namespace sortcert {

Prover::Prover(Team& team, Monitor& monitor, const Layers& layers, int budget, Breadth breadth)
    : team_(team),
      monitor_(monitor),
      choices_(team, monitor, layers, breadth),
      levels_(budget + 1, Level{.keys = KeyTable(team.width)}),
      winners_(team.width) {
  winners_.insert(chain_key(team.elements));
  wins_.push_back({.level = 0, .heavy = 0, .light = 0});
}

bool Prover::sortable(Key key, int level) const {
  const auto winner = winners_.find(key);
  return winner && wins_[*winner].level <= level;
}

std::vector<Prover::Answer> Prover::answers(int level, std::uint32_t node) const {
  const Node& refuted = levels_[level].nodes[node];
  const auto first = levels_[level].answers.begin() + refuted.link;
  return {first, first + refuted.answers};
}

std::pair<Key, Key> Prover::winning(Key key) const {
  const Win& win = wins_[winners_.find(key).value()];
  return {winners_.keys()[win.heavy], winners_.keys()[win.light]};
}

bool Prover::decide(const Keys& roots, int level, std::uint64_t most_nodes) {
  // Enough searches at once to fill the batches, and few enough that their frames stay small.
  constexpr std::size_t kSearches = 1 << 12;
  for (std::size_t next = 0; next < roots.size() || !fresh_.empty();) {
    for (; next < roots.size() && fresh_.size() < kSearches; ++next) ask(roots[next], level, std::nullopt);
    if (nodes_ >= most_nodes && !fresh_.empty()) return false;
    expand_fresh();
    if (nodes_ - nodes_at_pause_ >= (team_.has_large_posets() ? 1 << 8 : 1 << 12)) pause();
  }
  return true;
}

void Prover::pause() {
  nodes_at_pause_ = nodes_;
  monitor_.progress.found = nodes_;
  if (monitor_.progress.phase == Phase::kStrategy) monitor_.progress.done = nodes_;
  // A table that grows holds its old and its new form for a moment.
  std::size_t largest = winners_.bytes();
  for (const Level& one : levels_) largest = std::max(largest, one.keys.bytes());
  monitor_.make_room(2 * largest, "the memo of the depth-first search");
  monitor_.pause();
}

Prover::Reply Prover::ask(Key key, int level, std::optional<std::uint32_t> asker) {
  if (sortable(key, level)) return {.verdict = Verdict::kSortable, .node = 0};
  Level& here = levels_[level];
  const auto [number, fresh] = here.keys.insert(key);
  if (fresh) {
    if (spare_.empty()) {
      spare_.push_back(frames_.size());
      frames_.emplace_back();
    }
    fresh_.push_back(spare_.back());
    spare_.pop_back();
    frames_[fresh_.back()].level = level;
    frames_[fresh_.back()].node = number;
    here.nodes.push_back({.link = fresh_.back()});
    ++nodes_;
  }
  const Node& node = here.nodes[number];
  if (node.verdict == Verdict::kOpen && asker) frames_[node.link].waiting.push_back(*asker);
  return {.verdict = node.verdict, .node = number};
}

void Prover::expand_fresh() {
  std::vector<std::uint32_t> batch = std::exchange(fresh_, {});
  std::ranges::stable_sort(batch, {}, [&](std::uint32_t frame) { return frames_[frame].level; });
  Keys keys{.width = team_.width};
  std::vector<int> levels;
  for (const std::uint32_t frame : batch) {
    levels.push_back(frames_[frame].level);
    keys.push_back(levels_[levels.back()].keys.keys()[frames_[frame].node]);
  }
  choices_.each(
      keys, [&](std::size_t i) { return levels[i]; },
      [&](std::size_t i, Choices::List choices) {
        begin(batch[i], choices);
        while (!ready_.empty()) {
          const std::uint32_t frame = ready_.back();
          ready_.pop_back();
          advance(frame);
        }
      });
}

// A comparison whose heavier outcome is known to be sortable goes first: it probably wins, and it reuses classes,
// which keeps a strategy small.
void Prover::begin(std::uint32_t frame, Choices::List choices) {
  Frame& search = frames_[frame];
  search.choices.assign(choices.words.begin(), choices.words.end());
  const std::size_t step = 2 * team_.width + 1;
  for (std::size_t i = 0, front = 0; i < choices.size(); ++i) {
    if (!sortable(choices[i].heavy, search.level - 1)) continue;
    if (sortable(choices[i].light, search.level - 1)) {
      finish(frame, choices[i]);
      return;
    }
    const auto at = [&](std::size_t place) {
      return search.choices.begin() + static_cast<std::ptrdiff_t>(place * step);
    };
    std::rotate(at(front), at(i), at(i + 1));
    ++front;
  }
  ready_.push_back(frame);
}

void Prover::advance(std::uint32_t frame) {
  Frame& search = frames_[frame];
  for (const Choices::List choices{.words = search.choices, .width = team_.width}; search.next < choices.size();
       ++search.next) {
    const Choices::Choice choice = choices[search.next];
    const Reply heavy = ask(choice.heavy, search.level - 1, frame);
    if (heavy.verdict == Verdict::kOpen) return;
    if (heavy.verdict == Verdict::kRefuted && !choice.tie) {
      search.answers.push_back({.node = heavy.node, .lemma = false});
      continue;
    }
    const Reply light = ask(choice.light, search.level - 1, frame);
    if (light.verdict == Verdict::kOpen) return;
    if (heavy.verdict == Verdict::kSortable && light.verdict == Verdict::kSortable) {
      finish(frame, choice);
      return;
    }
    const bool lemma = heavy.verdict != light.verdict;
    for (const Reply& reply : {heavy, light}) {
      if (reply.verdict == Verdict::kRefuted) search.answers.push_back({.node = reply.node, .lemma = lemma});
    }
  }
  finish(frame, std::nullopt);
}

void Prover::finish(std::uint32_t frame, const std::optional<Choices::Choice>& win) {
  Frame& search = frames_[frame];
  Level& level = levels_[search.level];
  if (win) {
    level.nodes[search.node].verdict = Verdict::kSortable;
    ++level.sortable;
    const std::uint32_t heavy = winners_.find(win->heavy).value();
    const std::uint32_t light = winners_.find(win->light).value();
    const Win found{.level = 1 + std::max(wins_[heavy].level, wins_[light].level), .heavy = heavy, .light = light};
    const auto [winner, fresh] = winners_.insert(level.keys.keys()[search.node]);
    if (fresh) wins_.push_back(found);
    if (found.level < wins_[winner].level) wins_[winner] = found;
  } else {
    level.nodes[search.node] = {.link = static_cast<std::uint32_t>(level.answers.size()),
                                .answers = static_cast<std::uint16_t>(search.answers.size()),
                                .verdict = Verdict::kRefuted};
    level.answers.insert(level.answers.end(), search.answers.begin(), search.answers.end());
  }
  ready_.insert(ready_.end(), search.waiting.begin(), search.waiting.end());
  search.next = 0;
  search.answers.clear();
  search.waiting.clear();
  spare_.push_back(frame);
}

}  // namespace sortcert
