#include "checker/fast/sweep/screen.hpp"

namespace sortcert::checker {
namespace {

constexpr std::size_t kOwnBatchBytes = 1 << 14;     // so that the look-ups overlap, and the batch stays in the cache
constexpr std::size_t kSharedBatchBytes = 1 << 22;  // so that ranks seldom meet
constexpr std::size_t kBatchesInBudget = 32;        // so that a small budget is left to the sets

}  // namespace

Screen::Screen(Team& team, const Filter& filter, bool has_seeds, Outbox& outbox)
    : filter_(filter),
      outbox_(outbox),
      has_seeds_(has_seeds),
      alone_(team.ranks.size() == 1),
      batch_bytes_(alone_ ? kOwnBatchBytes
                          : std::min(kSharedBatchBytes, team.memory.left() / kBatchesInBudget / team.workers.count())),
      posets_(&team.memory),
      waiting_(&team.memory),
      questions_(team.ranks.size(), &team.memory),
      replies_(team.ranks.size()) {
  if (!alone_) posets_.reserve((batch_bytes_ + batch_bytes_ / 2) / sizeof(Poset));  // the last chunk overfills a batch
}

// `p` is to be the next of posets_.
inline void Screen::ask(const Poset& p, const Offer& offer, AskedClass asked) {
  const Word invariant = invariant_of((asked == AskedClass::kMember ? offer.member : offer.other).of(p));
  const int keeper = filter_.keeper_of(invariant);
  questions_[keeper].push_back(invariant);
  waiting_.push_back(
      {.poset = static_cast<std::uint32_t>(posets_.size()), .keeper = keeper, .offer = offer, .asked = asked});
}

// Whether the member is a seed is not asked: its key must go to its owner all the same.
void Screen::offer(const Poset& p, std::span<const Offer> offers) {
  const std::size_t before = waiting_.size();
  for (Offer offer : offers) {
    if (!has_seeds_) {
      offer.on_member.no_seed = false;
      offer.on_other.no_seed = false;
    }
    if (offer.on_member.in_layer || offer.on_other.any()) {
      ask(p, offer, offer.on_member.in_layer ? AskedClass::kMember : AskedClass::kOther);
    } else {
      send_keys(p, offer);
    }
  }
  if (waiting_.size() > before) posets_.push_back(p);
  if (alone_ && is_full()) answer_and_apply();
}

void Screen::apply_replies() {
  std::vector<std::pair<Poset, Offer>> asking_again;
  for (Waiting& waiting : waiting_) {
    const bool absent = *replies_[waiting.keeper] == 0;
    ++replies_[waiting.keeper];
    Offer& offer = waiting.offer;
    const bool of_member = waiting.asked == AskedClass::kMember;
    if (absent && (of_member || offer.on_other.in_layer)) continue;
    if (absent) offer.on_other = {};
    if (of_member && offer.on_other.any()) {
      asking_again.emplace_back(posets_[waiting.poset], offer);
    } else {
      send_keys(posets_[waiting.poset], offer);
    }
  }
  posets_.clear();
  waiting_.clear();
  for (Buffer<Word>& questions : questions_) questions.clear();
  for (const auto& [p, offer] : asking_again) {
    ask(p, offer, AskedClass::kOther);
    posets_.push_back(p);
  }
}

void Screen::send_keys(const Poset& p, const Offer& offer) {
  const Key member = key_of(offer.member.of(p));
  if (offer.on_other.any()) {
    outbox_.add(member, offer.on_member, key_of(offer.other.of(p)), offer.on_other);
  } else {
    outbox_.add(member, offer.on_member, member, {});
  }
}

void Screen::answer_and_apply() {
  assert(alone_);
  own_replies_.resize(waiting_.size());
  filter_.answer(questions_.front(), own_replies_.data());
  set_replies(0, own_replies_.data());
  apply_replies();
}

void Screen::flush() {
  while (alone_ && !waiting_.empty()) answer_and_apply();
}

bool Screen::is_full() const {
  return posets_.size() * sizeof(Poset) + waiting_.size() * (sizeof(Waiting) + sizeof(Word)) > batch_bytes_;
}

}  // namespace sortcert::checker
