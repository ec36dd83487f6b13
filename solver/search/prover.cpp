// A question is: the asking frame, its outcome, the level, whether it is only a glance, and the key.
// A reply is: the frame, its outcome, whether it was awaited, the verdict, the level of the win, and the address.
#include "solver/search/prover.hpp"

namespace sortcert {
namespace {

using Verdict = Frame::Verdict;

// Searches at once: enough to keep the workers busy between two deliveries, and few enough that their frames stay
// small.
constexpr std::uint64_t kLeastSearches = 1 << 12;
constexpr std::uint64_t kSuspectsToSearch = 64;

constexpr std::uint64_t kLittleLoad = 1 << 5;  // not worth waking the workers for

// The last searches of a level are long and few. Below this load they are *hurried*: a poset that is probably refuted
// has all its choices searched at once. That is one whose first choice has failed, or which has no more than these.
constexpr std::uint64_t kSlackLoad = 1 << 10;
constexpr std::size_t kFewChoices = 8;

// Suspects are admitted in the order of this, which is independent of their homes.
std::uint64_t turn_of(Key suspect) { return static_cast<Word>(hash(suspect)); }
constexpr std::uint64_t kTurns = std::uint64_t{1} << 32;

}  // namespace

Prover::Prover(const Homes& homes, Monitor& monitor, Layers& layers, int budget, Breadth breadth)
    : homes_(homes), monitor_(monitor), choices_(homes, layers, breadth), questions_(homes), replies_(homes) {
  const std::size_t width = homes.team.width;
  const Memo empty{.winners = Winners(width), .levels = std::vector(budget + 1, MemoLevel{.keys = KeyTable(width)})};
  homes_state_.resize(homes.count(), {{.memo = empty}});
  const Words chain = chain_key(homes.team.elements);
  if (const auto local = homes.local_of(chain)) homes_state_[*local].memo.winners.add(chain, {});
}

bool Prover::sortable(Key key, int level) const {
  const auto local = homes_.local_of(key);
  return homes_.ranks.any(local && memo(*local).winners.find(key, level));
}

void Prover::forget() {
  homes_.each([&](int /*worker*/, std::uint32_t local) { const Home freed = std::move(homes_state_[local]); });
}

bool Prover::decide_start(Key start, int level, std::uint64_t most_nodes) {
  const std::optional<std::uint32_t> its_home = homes_.local_of(start);
  run_round([&](std::uint32_t local) {
    if (local != its_home) return;
    open_frame(local, start, level, homes_state_[local].memo.levels[level].keys.insert(start).first);
  });
  while (load_.all() != 0) {
    if (load_.nodes >= most_nodes && load_.fresh != 0) return false;
    run_round({});
  }
  return true;
}

void Prover::decide_suspects(const ByHome<Keys>& suspects, int level, const Listener& listener) {
  const std::uint64_t total = homes_.sum([&](std::uint32_t local) { return suspects[local].size(); });
  if (total == 0) return;
  monitor_.progress.total = total;
  ByHome<std::vector<std::pair<std::uint64_t, std::size_t>>> queues(homes_.count());  // the next suspect is the last
  homes_.each([&](int /*worker*/, std::uint32_t local) {
    for (std::size_t i = 0; i < suspects[local].size(); ++i) queues[local].emplace_back(turn_of(suspects[local][i]), i);
    std::ranges::sort(queues[local], std::greater());
  });

  listener_ = &listener;
  const std::uint64_t searches = std::max(kLeastSearches, total / kSuspectsToSearch);
  for (std::uint64_t turn = 0; turn < kTurns || load_.all() != 0;) {
    const std::uint64_t room = searches - std::min(searches, load_.all());
    turn = std::min<Count>(kTurns, turn + Count{kTurns} * room / total + 1);
    hurried_ = turn == kTurns && load_.all() < kSlackLoad;
    monitor_.progress.done = Count{total} * turn / kTurns;
    run_round([&](std::uint32_t local) {
      for (auto& queue = queues[local]; !queue.empty() && queue.back().first < turn; queue.pop_back()) {
        open_frame(local, suspects[local][queue.back().second], level, std::nullopt);
      }
    });
  }
  listener_ = nullptr;
}

void Prover::run_round(const std::function<void(std::uint32_t)>& admit) {
  const bool few = load_.all() < kLittleLoad;
  if (load_.fresh != 0) choices_.expand();
  work_since_pause_ += 1 + load_.fresh;

  homes_.each([&](int worker, std::uint32_t local) { step_frames(worker, local); }, few);
  questions_.deliver();
  homes_.each(
      [&](int worker, std::uint32_t local) {
        questions_.read(local, [&](WordReader& question) { answer(worker, local, question); });
        if (admit) admit(local);
      },
      few);

  Mail::Counts mine{};
  for (Home& home : homes_state_) {
    mine = {mine[0] + home.fresh, mine[1] + home.ready.size() + std::exchange(home.letters, 0), mine[2] + home.nodes};
  }
  const auto [fresh, others, nodes] = replies_.deliver(mine);
  load_ = {.fresh = fresh, .others = others, .nodes = nodes};
  if (work_since_pause_ >= (homes_.team.has_large_posets() ? 1 << 8 : 1 << 12)) pause();
}

void Prover::pause() {
  work_since_pause_ = 0;
  monitor_.progress.found = load_.nodes;
  if (monitor_.progress.phase == Phase::kStrategy) monitor_.progress.done = load_.nodes;
  // A table that grows holds its old and its new form for a moment, and all homes grow at about the same time.
  std::size_t largest = 0;
  for (const Home& home : homes_state_) {
    std::size_t here = home.memo.winners.keys().bytes();
    for (const MemoLevel& level : home.memo.levels) here = std::max(here, level.keys.bytes());
    largest += here;
  }
  monitor_.make_room(2 * largest, "the memo of the depth-first search");
  monitor_.pause();
}

void Prover::open_frame(std::uint32_t local, Key key, int level, std::optional<std::uint32_t> node) {
  Home& home = homes_state_[local];
  if (home.spare.empty()) {
    home.spare.push_back(home.frames.size());
    home.frames.emplace_back();
  }
  const std::uint32_t number = home.spare.back();
  home.spare.pop_back();
  Frame& frame = home.frames[number];
  frame.level = level;
  frame.node = node;
  frame.key.assign(key.begin(), key.end());
  if (node) {
    home.memo.levels[level].nodes.push_back({.link = number});
    ++home.nodes;
  }
  choices_.add(local, level, key, number);
  ++home.fresh;
}

void Prover::step_frames(int worker, std::uint32_t local) {
  Home& home = homes_state_[local];
  choices_.take(local, [&](std::uint32_t number, Choices::List list) {
    home.frames[number].begin(list);
    home.ready.push_back(number);
  });
  home.fresh = 0;
  replies_.read(local, [&](WordReader& letter) {
    const std::uint32_t number = letter.next();
    Frame& frame = home.frames[number];
    Frame::Outcome& outcome = frame.outcomes[letter.next()];
    const bool awaited = letter.next() != 0;
    outcome = {.verdict = static_cast<Verdict>(letter.next()),
               .level = static_cast<std::uint8_t>(letter.next()),
               .address = Address::read(letter)};
    if (awaited && --frame.awaited == 0) home.ready.push_back(number);
  });
  // One class may win at two levels in one round, and the first win is kept. Nothing else depends on this order.
  std::vector<std::uint32_t> ready = std::exchange(home.ready, {});
  std::ranges::sort(ready, {}, [&](std::uint32_t number) {
    return std::pair(home.frames[number].level, home.frames[number].node.has_value());
  });
  for (const std::uint32_t number : ready) advance(worker, local, number);
}

void Prover::advance(int worker, std::uint32_t local, std::uint32_t number) {
  using Stage = Frame::Stage;
  Home& home = homes_state_[local];
  Frame& frame = home.frames[number];
  std::vector<std::uint32_t>& wanted = home.wanted;
  wanted.clear();
  const auto ask = [&](bool glance) {
    for (const std::uint32_t outcome : wanted) {
      const Key key = frame.key_of(outcome);
      questions_.send(worker, homes_.of(key),
                      {homes_.of_local(local), number, outcome, static_cast<Word>(frame.level - 1), glance ? 1U : 0U},
                      key);
    }
  };

  while (frame.stage < Stage::kOrder) {
    if (frame.stage == Stage::kGlanceAtDefaults) frame.want_defaults(wanted);
    if (frame.stage == Stage::kGlanceAtOthers) frame.want_others(wanted);
    frame.stage = frame.stage == Stage::kGlanceAtDefaults ? Stage::kGlanceAtOthers : Stage::kOrder;
    if (wanted.empty()) continue;
    ask(true);
    home.ready.push_back(number);  // a glance has its reply by the next round, or gets none
    return;
  }
  if (std::exchange(frame.stage, Stage::kSearch) == Stage::kOrder) frame.put_in_order();

  if (const auto choice = frame.winning()) return finish(worker, local, number, choice);
  frame.pass_failures();
  const bool all_at_once = hurried_ && (frame.settled > 0 || frame.order.size() <= kFewChoices);
  frame.want_searches(all_at_once ? frame.order.size() : 1, wanted);
  if (wanted.empty()) return finish(worker, local, number, std::nullopt);
  frame.awaited = wanted.size();
  ask(false);
}

void Prover::finish(int worker, std::uint32_t local, std::uint32_t number, std::optional<std::uint32_t> choice) {
  Home& home = homes_state_[local];
  Frame& frame = home.frames[number];
  const Frame::Outcome outcome = choice ? record_win(local, frame, *choice) : record_refutation(worker, local, frame);
  if (frame.node) home.memo.levels[frame.level].nodes[*frame.node].open = false;
  for (const Frame::Waiter& waiter : frame.waiters) reply(worker, local, waiter, outcome, true);
  frame.waiters.clear();
  home.spare.push_back(number);
}

Frame::Outcome Prover::record_win(std::uint32_t local, const Frame& frame, std::uint32_t choice) {
  Memo& memo = homes_state_[local].memo;
  const Frame::Outcome& heavy = frame.outcomes[std::size_t{2} * choice];
  const Frame::Outcome& light = frame.outcomes[std::size_t{2} * choice + 1];
  const std::uint32_t winner = memo.winners.add(
      frame.key, {.level = 1 + std::max(heavy.level, light.level), .heavy = heavy.address, .light = light.address});
  if (frame.node) {
    ++memo.levels[frame.level].sortable;
  } else {
    listener_->sortable(local, frame.key);
  }
  return {.verdict = Verdict::kSortable,
          .level = static_cast<std::uint8_t>(memo.winners[winner].level),
          .address = {.home = homes_.of_local(local), .number = winner}};
}

Frame::Outcome Prover::record_refutation(int worker, std::uint32_t local, const Frame& frame) {
  MemoLevel& level = homes_state_[local].memo.levels[frame.level];
  const std::size_t first = level.answers.size();
  for (std::uint32_t i = 0; i < frame.outcomes.size(); ++i) {
    const Frame::Outcome& outcome = frame.outcomes[i];
    const bool lemma = frame.outcomes[i ^ 1].verdict == Verdict::kSortable;
    const bool is_default = i % 2 == 0 || frame.choices[i / 2].tie;
    if (outcome.verdict == Verdict::kSortable || !(lemma || is_default)) continue;
    if (frame.node) {
      level.answers.push_back({.home = outcome.address.home, .lemma = lemma, .node = outcome.address.number});
    } else if (lemma) {
      const bool searched = outcome.verdict == Verdict::kRefuted;
      listener_->lemma(worker, frame.key, frame.key_of(i),
                       searched ? std::optional(outcome.address.number) : std::nullopt);
    }
  }
  if (!frame.node) return {};
  level.nodes[*frame.node] = {.link = static_cast<std::uint32_t>(first),
                              .answers = static_cast<std::uint16_t>(level.answers.size() - first)};
  return {.verdict = Verdict::kRefuted, .address = {.home = homes_.of_local(local), .number = *frame.node}};
}

void Prover::answer(int worker, std::uint32_t local, WordReader& question) {
  Home& home = homes_state_[local];
  const Frame::Waiter waiter{.frame = Address::read(question), .outcome = question.next()};
  const auto level = static_cast<int>(question.next());
  const bool glance = question.next() != 0;
  const Key key = question.next(homes_.team.width);
  const std::uint32_t here = homes_.of_local(local);
  if (const auto winner = home.memo.winners.find(key, level)) {
    const auto least = static_cast<std::uint8_t>(home.memo.winners[*winner].level);
    reply(worker, local, waiter, {.verdict = Verdict::kSortable, .level = least, .address = {here, *winner}}, !glance);
    return;
  }
  if (glance) return;
  MemoLevel& searched = home.memo.levels[level];
  const auto [node, fresh] = searched.keys.insert(key);
  if (fresh) open_frame(local, key, level, node);
  if (searched.nodes[node].open) {
    home.frames[searched.nodes[node].link].waiters.push_back(waiter);
  } else {
    reply(worker, local, waiter, {.verdict = Verdict::kRefuted, .address = {here, node}}, true);
  }
}

void Prover::reply(int worker, std::uint32_t local, const Frame::Waiter& waiter, const Frame::Outcome& outcome,
                   bool awaited) {
  replies_.send(worker, waiter.frame.home,
                {waiter.frame.number, waiter.outcome, awaited ? 1U : 0U, static_cast<Word>(outcome.verdict),
                 outcome.level, outcome.address.home, outcome.address.number});
  homes_state_[local].letters += awaited ? 1 : 0;
}

}  // namespace sortcert
