#include "checker/fast/sweep/outbox.hpp"

#include <bitset>

namespace sortcert::checker {
namespace {

constexpr std::size_t kOwnBatchWords = 2048;  // wait for their look-ups, so that those can overlap
constexpr std::size_t kLookAhead = 16;        // offers

// The bits of a form. Those of the other class are the higher ones, so an offer's form falls as it travels.
enum FormBit { kKeyInLayer, kKeyNoSeed, kOtherInLayer, kOtherNoSeed, kFormBits };

std::size_t form_of(Conditions on_key, Conditions on_other) {
  std::bitset<kFormBits> form;
  form[kKeyInLayer] = on_key.in_layer;
  form[kKeyNoSeed] = on_key.no_seed;
  form[kOtherInLayer] = on_other.in_layer;
  form[kOtherNoSeed] = on_other.no_seed;
  return form.to_ulong();
}

Bundle bundle_of(std::bitset<kFormBits> form, Keys words) {
  return {.on_key = {.in_layer = form[kKeyInLayer], .no_seed = form[kKeyNoSeed]},
          .on_other = {.in_layer = form[kOtherInLayer], .no_seed = form[kOtherNoSeed]},
          .words = words};
}

// Keys are a few words long, for which a loop is quicker than a call.
void append_key(std::vector<Word>& words, const Word* key, std::size_t width) {
  for (const Word word : Keys(key, width)) words.push_back(word);
}

}  // namespace

Outbox::Outbox(const Team& team, const OwnSets& sets)
    : rank_(team.ranks.rank()), ranks_(team.ranks.size()), width_(team.width), sets_(sets), queues_(ranks_ * kForms) {
  static_assert(kForms == 1 << kFormBits);
}

// `other` is null if nothing is asked of it.
inline void Outbox::enqueue(std::size_t form, const Word* key, const Word* other) {
  const int owner = owner_of({other != nullptr ? other : key, width_}, ranks_);
  std::vector<Word>& words = queue(owner, form);
  const std::size_t before = words.size();
  append_key(words, key, width_);
  if (other != nullptr) append_key(words, other, width_);
  std::size_t& waiting = owner == rank_ ? own_words_ : words_to_send_;
  waiting += words.size() - before;
}

void Outbox::add(const Key& key, Conditions on_key, const Key& other, Conditions on_other) {
  enqueue(form_of(on_key, on_other), key.data(), on_other.any() ? other.data() : nullptr);
  if (own_words_ >= kOwnBatchWords) receive_own();
}

inline bool Outbox::meets(const Word* key, Conditions conditions) const {
  if (conditions.in_layer && !sets_.layer.holds(key)) return false;
  return !conditions.no_seed || !sets_.seeds.holds(key);
}

inline void Outbox::prefetch(const Word* key, Conditions conditions) const {
  if (conditions.in_layer) sets_.layer.prefetch(key);
  if (conditions.no_seed) sets_.seeds.prefetch(key);
}

void Outbox::receive(const Bundle& bundle) {
  const bool has_other = bundle.on_other.any();
  const Conditions asked = has_other ? bundle.on_other : bundle.on_key;
  const std::size_t tested = has_other ? width_ : 0;  // where in an offer the class is that this rank owns
  const std::size_t length = tested + width_;
  const std::size_t next_form = form_of(bundle.on_key, {});
  assert(bundle.words.size() % length == 0);

  std::size_t fetched = 0;
  for (std::size_t at = 0; at < bundle.words.size(); at += length) {
    for (; fetched < std::min(at + kLookAhead * length, bundle.words.size()); fetched += length) {
      prefetch(&bundle.words[fetched + tested], asked);
    }
    if (!meets(&bundle.words[at + tested], asked)) continue;
    if (has_other) {
      enqueue(next_form, &bundle.words[at], nullptr);
    } else {
      append_key(accepted_, &bundle.words[at], width_);
    }
  }
  if (accepted_.size() >= kBatchWords) {
    sets_.target.insert(accepted_);
    accepted_.clear();
  }
}

// From the highest form down, since a bundle that is received adds only to the queues of lower forms.
void Outbox::receive_own() {
  for (std::size_t form = kForms; form-- > 0;) {
    std::vector<Word>& words = queue(rank_, form);
    if (words.empty()) continue;
    receive(bundle_of(form, words));
    own_words_ -= words.size();
    words.clear();
  }
  assert(own_words_ == 0);
}

void Outbox::flush() {
  receive_own();
  if (!accepted_.empty()) sets_.target.insert(accepted_);
  accepted_.clear();
}

// In a parcel, each bundle follows a word with its length and its form.
void Outbox::pack(int to, std::vector<Word>& parcel) {
  assert(to != rank_);
  for (std::size_t form = 0; form < kForms; ++form) {
    std::vector<Word> words;
    words.swap(queue(to, form));
    if (words.empty()) continue;
    parcel.push_back(words.size() * kForms + form);
    append(parcel, words);
    words_to_send_ -= words.size();
  }
}

void Outbox::unpack(Keys parcel, std::vector<Bundle>& bundles) {
  while (!parcel.empty()) {
    const std::size_t length = parcel.front() / kForms;
    bundles.push_back(bundle_of(parcel.front() % kForms, parcel.subspan(1, length)));
    parcel = parcel.subspan(1 + length);
  }
}

}  // namespace sortcert::checker
