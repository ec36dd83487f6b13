#include "solver/search/expander.hpp"

namespace sortcert {
namespace {

constexpr int kScoutedChoices = 3;

// How much balance a comparison may give up for keeping a strategy small: its outcomes are one class, or have many
// relations and so fall among the few classes near the chain.
int convergence(Key heavy, Key light) {
  constexpr auto kWhole = static_cast<int>(Move::kWhole);
  int pairs = 0;
  for (std::size_t i = 0; i < heavy.size(); ++i) pairs += std::popcount(heavy[i]) + std::popcount(light[i]);
  return pairs * (kWhole / 128) + (same(heavy, light) ? kWhole : 0);
}

// The kernels' own order within a poset must not show in a certificate, so ties go by the labels.
struct Ranked {
  std::uint32_t poset;
  int cost;
  int labels;
  std::size_t place;

  auto operator<=>(const Ranked&) const = default;
};

}  // namespace

const std::vector<Expander::Open>& Expander::run(Kernels& kernels, const Layers& layers, std::span<const Word> keys,
                                                 int level, Keyed keyed) {
  open_.clear();
  if (level == 0) return open_;
  static const Filter no_layer;
  const Filter& layer = layers.claims.empty() ? no_layer : layers.filters[level - 1];
  kernels.comparisons(keys, level, layers.least(level - 1), moves_);
  kernels.forms(moves_, Side::kHeavy, heavy_);
  layer.prefetch(heavy_, hashes_);

  // Most are excluded, in no pattern that a branch could learn.
  open_.resize(moves_.size());
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < moves_.size(); ++i) {
    open_[count] = {.move = moves_[i], .heavy = i, .light = 0};
    count += static_cast<std::size_t>(!moves_[i].heavy_in_scope) | static_cast<std::size_t>(layer.may_hold(hashes_[i]));
  }
  open_.resize(count);

  second_.clear();
  for (Open& open : open_) {
    open.light = second_.size();
    if (keyed == Keyed::kBothOutcomes || open.move.tie || open.move.light_in_scope) second_.push_back(open.move);
  }
  kernels.forms(second_, Side::kLight, light_);
  std::erase_if(open_,
                [&](const Open& open) { return open.move.light_in_scope && !layer.may_hold(hash(light(open))); });
  return open_;
}

// For each poset: the number of words of its list, then the list.
void Choices::write(int worker, std::span<const Word> keys, int level, Words& out) {
  Expander& expander = expanders_[worker];
  const auto& opens = expander.run(team_.kernels(worker), layers_, keys, level, Expander::Keyed::kBothOutcomes);
  const bool scouting = breadth_ == Breadth::kScouting;
  std::vector<Ranked> order;
  for (std::size_t i = 0; i < opens.size(); ++i) {
    const int bonus = scouting ? convergence(expander.heavy(opens[i]), expander.light(opens[i])) : 0;
    const Move& move = opens[i].move;
    const int labels = std::max(move.u, move.v) * kMaxElements + std::min(move.u, move.v);
    order.push_back(
        {.poset = move.poset, .cost = static_cast<int>(move.balance) - bonus, .labels = labels, .place = i});
  }
  std::ranges::sort(order);
  auto next = order.begin();
  for (std::size_t poset = 0; poset < keys.size() / team_.width; ++poset) {
    const std::size_t head = out.size();
    out.push_back(0);
    const auto first = next;
    for (; next != order.end() && next->poset == poset; ++next) {
      if (scouting && next - first >= kScoutedChoices) continue;
      const Expander::Open& open = opens[next->place];
      out.push_back(open.move.tie ? 1 : 0);
      append(out, expander.heavy(open));
      append(out, expander.light(open));
    }
    out[head] = out.size() - head - 1;
  }
}

void Choices::each(const Keys& keys, const std::function<int(std::size_t)>& level_of,
                   const std::function<void(std::size_t, List)>& visit) {
  constexpr std::size_t kBatch = 1 << 13;
  constexpr std::uint64_t kNegligibleBytes = 1 << 20;
  for (std::size_t first = 0; first < keys.size(); first += kBatch) {
    const std::size_t count = std::min(kBatch, keys.size() - first);
    // A poset has about a choice to an element, and the lists are there twice while they are joined.
    const std::uint64_t bytes = count * team_.elements * (2 * team_.width + 1) * sizeof(Word) * 2;
    if (bytes > kNegligibleBytes) monitor_.make_room(bytes, "a batch of posets");
    const Words lists = team_.map(count, [&](int worker, std::size_t begin, std::size_t end, Words& out) {
      for (std::size_t from = first + begin, to = from; from < first + end; from = to) {
        while (to < first + end && level_of(to) == level_of(from)) ++to;
        write(worker, keys.slice(from, to), level_of(from), out);
      }
    });
    WordReader reader(lists);
    for (std::size_t i = 0; i < count; ++i)
      visit(first + i, {.words = reader.next(reader.next()), .width = team_.width});
    if (count == kBatch) monitor_.pause();
  }
}

}  // namespace sortcert
