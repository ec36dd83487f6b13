// Offers on their way from rank to rank.
//
// Each class has one owner, who keeps it in every set. An offer goes to the owner of each of its conditions in turn,
// and ends at the first whose layer lacks it. If none does, it reaches the owner of its key.
#pragma once

#include "checker/fast/exchange.hpp"
#include "runtime/mpi/world.hpp"

namespace sortcert::mpi {

using runtime::World;

using checker::Keys;
using checker::Word;

// The salt is one that no ClassSet has, or a rank's keys would crowd together there.
inline int owner(Keys key, const World& world) {
  return static_cast<int>(checker::scale(checker::hash(key, 0x6f776e6572), world.size()));
}

// Offers of one form, end to end: the key, then `stops` conditions. A condition that is the key itself is not spelled
// out, as it can be looked up on arrival.
struct Bundle {
  std::size_t stops = 0;
  bool needs_itself = false;
  Keys words;
};

// What one thread has to send.
class alignas(128) Outbox {
 public:
  Outbox(const World& world, std::size_t width) : world_(world), width_(width), lanes_(kForms * world.size()) {}

  [[nodiscard]] std::size_t words() const { return words_; }

  void post(const checker::Offer& offer) {
    std::array<Word, sizeof offer / sizeof(Word)> words;
    std::size_t stops = 0;
    bool needs_itself = false;
    std::copy_n(offer.key.begin(), width_, words.begin());
    for (const checker::Key& condition : std::span(offer.conditions).first(offer.condition_count)) {
      if (std::equal(condition.begin(), condition.begin() + width_, offer.key.begin())) {
        needs_itself = true;
      } else {
        std::copy_n(condition.begin(), width_, &words[++stops * width_]);
      }
    }
    put(stops, needs_itself, {words.data(), (stops + 1) * width_});
  }

  // Takes in offers that have arrived. The keys of those whose journey ends here are appended to `accepted`.
  void handle(const Bundle& bundle, const checker::ClassSet& layer, std::vector<Word>& accepted) {
    const std::size_t last = bundle.stops * width_, length = last + width_;
    const bool asks = bundle.stops > 0 || bundle.needs_itself;
    for (Keys rest = bundle.words; !rest.empty(); rest = rest.subspan(length)) {
      if (asks && rest.size() > 16 * length) layer.prefetch(&rest[16 * length + last]);
      if (asks && !layer.holds(&rest[last])) continue;
      if (bundle.stops > 0) {
        put(bundle.stops - 1, bundle.needs_itself, rest.first(last));
      } else {
        accepted.insert(accepted.end(), rest.data(), rest.data() + width_);
      }
    }
  }

  // Moves all for rank `to` into its parcel, each bundle after its form and its length.
  void pack(int to, std::vector<Word>& parcel) {
    for (std::size_t form = 0; form < kForms; ++form) {
      const std::vector<Word> lane = std::exchange(lanes_[kForms * to + form], {});
      if (lane.empty()) continue;
      parcel.push_back(lane.size() * kForms + form);
      parcel.insert(parcel.end(), lane.begin(), lane.end());
      words_ -= lane.size();
    }
  }

  static void unpack(Keys parcel, std::vector<Bundle>& bundles) {
    for (; !parcel.empty(); parcel = parcel.subspan(1 + bundles.back().words.size())) {
      const std::size_t form = parcel[0] % kForms;
      bundles.push_back({form / 2, form % 2 == 1, parcel.subspan(1, parcel[0] / kForms)});
    }
  }

 private:
  static constexpr std::size_t kForms = 2 * (1 + std::tuple_size_v<decltype(checker::Offer::conditions)>);

  void put(std::size_t stops, bool needs_itself, Keys offer) {
    std::vector<Word>& lane = lanes_[kForms * owner(offer.last(width_), world_) + 2 * stops + (needs_itself ? 1 : 0)];
    lane.insert(lane.end(), offer.begin(), offer.end());
    words_ += offer.size();
  }

  const World& world_;
  std::size_t width_, words_ = 0;
  std::vector<std::vector<Word>> lanes_;  // by rank and form
};

}  // namespace sortcert::mpi
