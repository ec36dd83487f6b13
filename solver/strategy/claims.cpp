#include "solver/strategy/claims.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace sortcert::strategy {
namespace {

constexpr float kContent = 3.5F;  // no claim gives up a move whose odds are as good as these
constexpr float kLeastMargin = 0.2F;
constexpr float kMarginPerDoubling = 0.04F;  // of the work below
constexpr float kSharingBonus = 1;           // for a claim that is under way and content, over a fresh one
constexpr float kNarrowness = 0.7F;
constexpr float kComfortable = 6;  // a claim with worse odds has none to give up for a narrow move

// A move with these odds is taken without a look at the others. A mistake costs more in a larger budget.
float sure_odds(int budget) { return 2 + static_cast<float>(std::min(budget, 32)) / 4; }

}  // namespace

template <class Visit>
void Claims::for_each_budget(std::uint64_t key, const Visit& visit) const {
  if (slots_.empty()) return;
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t i = key & mask; slots_[i].id != kNoClaim; i = (i + 1) & mask) {
    if (slots_[i].tag == key >> 32 && nodes_[slots_[i].id].key == key) visit(slots_[i].id);
  }
}

void Claims::enter(ClaimId id) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t i = nodes_[id].key & mask;
  while (slots_[i].id != kNoClaim) i = (i + 1) & mask;
  slots_[i] = {.tag = static_cast<std::uint32_t>(nodes_[id].key >> 32), .id = id};
}

void Claims::reindex() {
  slots_ = std::vector<Slot>();  // never two tables at once
  slots_.resize(std::bit_ceil(2 * nodes_.size() + 2));
  for (ClaimId id = 0; id < nodes_.size(); ++id) enter(id);
}

ClaimId Claims::id_of(const Claim& claim) {
  const std::uint64_t key = claim.part.key();
  ClaimId found = kNoClaim;
  for_each_budget(key, [&](ClaimId id) { found = nodes_[id].budget == claim.budget ? id : found; });
  if (found != kNoClaim) return found;

  const auto id = static_cast<ClaimId>(nodes_.size());
  nodes_.push_back({.key = key,
                    .first_extra = static_cast<std::uint32_t>(extras_.size()),
                    .guessed = claim.odds,
                    .odds = odds(key, claim.budget, claim.odds),
                    .budget = static_cast<std::int16_t>(claim.budget),
                    .extras = static_cast<std::uint8_t>(claim.part.count),
                    .gaps = static_cast<std::uint8_t>(claim.part.gaps),
                    .move = {}});
  extras_.insert(extras_.end(), claim.part.members().begin(), claim.part.members().end());
  if (2 * nodes_.size() >= slots_.size()) {
    reindex();
  } else {
    enter(id);
  }
  return id;
}

float Claims::odds(std::uint64_t key, int budget, float guessed) const {
  float result = guessed;
  for_each_budget(key, [&](ClaimId id) {
    const Node& node = nodes_[id];
    const bool implied = node.odds == (node.budget < budget ? kWon : kLost);
    if (result != kWon && result != kLost && (node.budget == budget || implied)) result = node.odds;
  });
  return result;
}

Hindsight Claims::hindsight() const {
  return [this](std::uint64_t key, int budget, float guessed) { return odds(key, budget, guessed); };
}

// A claim that was won through a smaller budget has no move, but is never the least.
std::optional<Proof> Claims::proof(std::uint64_t key) const {
  std::optional<Proof> least;
  for_each_budget(key, [&](ClaimId id) {
    const Node& node = nodes_[id];
    if (node.odds == kWon && (!least || node.budget < least->budget))
      least = {.budget = node.budget, .move = node.move};
  });
  return least;
}

Position Claims::part(ClaimId id) const {
  const Node& node = nodes_[id];
  Position position{.count = node.extras, .gaps = node.gaps};
  std::copy_n(extras_.begin() + node.first_extra, node.extras, position.extras.begin());
  return position;
}

Expansion Claims::expand(ClaimId id, Judge& judge, std::uint64_t seed) const {
  const Node& node = nodes_[id];
  const Position position = part(id);
  const Hindsight known = hindsight();
  const Taste taste{.sure = sure_odds(node.budget),
                    .narrowness = node.odds > kComfortable ? kNarrowness : 0,
                    .seed = seed ^ node.key};
  Expansion expansion{.choice = judge.choose(position, node.budget, known, taste), .rests_on = {}};
  if (expansion.choice.odds == kLost) return expansion;
  for (const bool less : {true, false}) {
    judge.outcome_odds(position, expansion.choice.move, less, node.budget - 1, known, &expansion.rests_on);
  }
  return expansion;
}

// What is sortable in a budget is so in any larger one.
void Claims::settle(ClaimId id, float verdict) {
  const int budget = nodes_[id].budget;
  proved_ += verdict == kWon ? 1 : 0;
  for_each_budget(nodes_[id].key, [&](ClaimId other) {
    Node& node = nodes_[other];
    if (node.settled() || (verdict == kWon ? node.budget < budget : node.budget > budget)) return;
    node.odds = verdict;
    node.children = 0;
  });
}

void Claims::adopt(ClaimId id, const Expansion& expansion) {
  Node& node = nodes_[id];
  if (node.settled()) return;
  const Choice& choice = expansion.choice;
  node.move = choice.move;
  if (expansion.rests_on.empty()) return settle(id, choice.odds);
  node.fallback = choice.fallback;
  node.standard = std::min({choice.fallback, choice.odds, kContent});
  node.first_child = children_.size();
  node.children = expansion.rests_on.size();
  for (const Claim& claim : expansion.rests_on) children_.push_back(id_of(claim));
}

void Claims::update(ClaimId id) {
  constexpr float kMostWork = 1e30F;
  Node& node = nodes_[id];
  if (std::exchange(node.visit, visit_) == visit_ || node.children == 0) return;
  float below = kWon;
  float work = 1;
  for (int i = 0; i < node.children; ++i) {
    const ClaimId child = children_[node.first_child + i];
    update(child);
    below = std::min(below, nodes_[child].odds);
    work += nodes_[child].work;
  }
  node.work = std::min(work, kMostWork);
  if (below == kWon) return settle(id, kWon);
  if (below == kLost || below < node.standard - kLeastMargin - kMarginPerDoubling * binary_log(node.work)) {
    node.children = 0;
    node.reopened = true;
    below = node.fallback;
  }
  if (below > kContent) below = std::max(below, node.guessed + kSharingBonus);
  node.odds = std::clamp(below, kLost / 2, kWon / 2);
}

void Claims::gather(ClaimId id, Survey& survey) {
  Node& node = nodes_[id];
  if (std::exchange(node.visit, visit_) == visit_ || node.settled()) return;
  ++survey.attempt;
  if (node.children == 0) survey.doubtful.push_back(id);
  for (int i = 0; i < node.children; ++i) gather(children_[node.first_child + i], survey);
}

Survey Claims::survey(const std::vector<Claim>& goals) {
  // The batch grows with the attempt, so that the survey's own cost stays a small share.
  constexpr std::size_t kLeastBatch = 16;
  constexpr std::size_t kClaimsPerExpansion = 48;
  Survey survey;
  ++visit_;
  for (const Claim& goal : goals) update(id_of(goal));
  ++visit_;
  for (const Claim& goal : goals) gather(id_of(goal), survey);
  survey.open = survey.doubtful.size();

  // A claim that has given up its move comes first: its odds are only a hope.
  using Rank = std::tuple<bool, float, ClaimId>;
  std::vector<Rank> ranks;
  for (const ClaimId id : survey.doubtful) {
    ranks.emplace_back(!nodes_[id].reopened, nodes_[id].odds, id);
    survey.least_odds = std::min(survey.least_odds, nodes_[id].odds);
  }
  survey.doubtful.resize(std::min<std::size_t>(ranks.size(), kLeastBatch + survey.attempt / kClaimsPerExpansion));
  std::partial_sort(ranks.begin(), ranks.begin() + std::ssize(survey.doubtful), ranks.end());
  for (std::size_t i = 0; i < survey.doubtful.size(); ++i) survey.doubtful[i] = std::get<ClaimId>(ranks[i]);
  return survey;
}

// A quarter of the claims have been visited since then.
std::uint32_t Claims::recent_visit() const {
  std::vector<std::uint32_t> visits{visit_};
  for (const Node& node : nodes_) visits.push_back(node.visit);
  const auto quartile = visits.begin() + std::ssize(visits) * 3 / 4;
  std::ranges::nth_element(visits, quartile);
  return *quartile;
}

void Claims::thin_out() {
  constexpr float kDearWork = 64;
  const std::uint32_t recent = recent_visit();
  std::vector<ClaimId> new_id(nodes_.size(), kNoClaim);
  std::deque<ClaimId> children;
  ClaimId kept = 0;
  std::uint32_t kept_extras = 0;
  for (ClaimId id = 0; id < nodes_.size(); ++id) {
    Node node = nodes_[id];
    if (node.visit < recent && node.odds != kWon && node.work < kDearWork) continue;
    if (node.visit != visit_) node.children = 0;
    const std::uint32_t first_child = std::exchange(node.first_child, children.size());
    std::copy_n(children_.begin() + first_child, node.children, std::back_inserter(children));
    const std::uint32_t first_extra = std::exchange(node.first_extra, kept_extras);
    for (int x = 0; x < node.extras; ++x) extras_[kept_extras++] = extras_[first_extra + x];
    new_id[id] = kept;
    nodes_[kept++] = node;
  }
  for (ClaimId& child : children) child = new_id[child];
  children_ = std::move(children);
  nodes_.resize(kept);
  extras_.resize(kept_extras);
  reindex();
}

std::uint64_t Claims::bytes() const {
  constexpr std::uint64_t kNodeBytes = sizeof(Node) + 4 * sizeof(Slot) + sizeof(ClaimId);
  return nodes_.size() * kNodeBytes + extras_.size() * sizeof(Extra) + children_.size() * sizeof(ClaimId);
}

void Claims::save(SnapshotWriter& writer) const {
  writer.list(nodes_);
  writer.list(extras_);
  writer.list(children_);
  writer.value(visit_);
  writer.value(proved_);
}

void Claims::restore(SnapshotReader& reader) {
  reader.list(nodes_);
  reader.list(extras_);
  reader.list(children_);
  reader.value(visit_);
  reader.value(proved_);
  reindex();
}

}  // namespace sortcert::strategy
