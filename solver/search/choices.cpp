#include "solver/search/choices.hpp"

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

Choices::Choices(const Homes& homes, Layers& layers, Breadth breadth)
    : team_(homes.team),
      layers_(layers),
      breadth_(breadth),
      errands_(homes.team, homes.ranks),
      batches_(homes.count()),
      slots_(errands_.slots()) {}

void Choices::add(std::uint32_t local, int level, Key key, std::uint32_t tag) {
  std::vector<Batch>& batches = batches_[local];
  auto batch = std::find_if(batches.rbegin(), batches.rend(), [&](const Batch& one) { return one.level == level; });
  if (batch == batches.rend() || batch->tags.size() >= team_.grain()) {
    batches.push_back({.level = level});
    batch = batches.rbegin();
  }
  append(batch->keys, key);
  batch->tags.push_back(tag);
}

void Choices::expand() {
  std::vector<Batch*> all;
  for (std::vector<Batch>& batches : batches_) {
    for (Batch& batch : batches) all.push_back(&batch);
  }
  // The small ones last, so that the workers end together.
  std::ranges::sort(all, std::greater(), [](const Batch* batch) { return batch->tags.size(); });
  const auto ask = [&](int worker, int slot, Lookup& lookup) {
    const Batch& batch = *slots_[slot].batch;
    slots_[slot].expander.ask(team_.kernels(worker), layers_, batch.keys, batch.level, lookup);
  };
  const auto finish = [&](int worker, int slot, Lookup& lookup) {
    write_lists(slots_[slot],
                slots_[slot].expander.finish(team_.kernels(worker), Expander::Keyed::kBothOutcomes, lookup));
  };
  errands_.run_all({.filters = layers_.filters(), .take = {}, .steps = {ask, finish}}, all.size(),
                   [&](int slot, std::size_t errand) { slots_[slot].batch = all[errand]; });
}

void Choices::write_lists(const Slot& slot, std::span<const Expander::Open> opens) const {
  const Expander& expander = slot.expander;
  const bool scouting = breadth_ == Breadth::kScouting;
  std::vector<Ranked> order;
  order.reserve(opens.size());
  for (std::size_t i = 0; i < opens.size(); ++i) {
    const int bonus = scouting ? convergence(expander.heavy(opens[i]), expander.light(opens[i])) : 0;
    const Move& move = opens[i].move;
    const int labels = std::max(move.u, move.v) * kMaxElements + std::min(move.u, move.v);
    order.push_back(
        {.poset = move.poset, .cost = static_cast<int>(move.balance) - bonus, .labels = labels, .place = i});
  }
  std::ranges::sort(order);
  Words& out = slot.batch->lists;
  out.reserve(slot.batch->tags.size() + opens.size() * (2 * team_.width + 1));
  auto next = order.begin();
  for (std::size_t poset = 0; poset < slot.batch->tags.size(); ++poset) {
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

void Choices::take(std::uint32_t local, const std::function<void(std::uint32_t, List)>& visit) {
  for (const Batch& batch : batches_[local]) {
    WordReader lists(batch.lists);
    for (const std::uint32_t tag : batch.tags) visit(tag, {.words = lists.next(lists.next()), .width = team_.width});
  }
  batches_[local].clear();
}

}  // namespace sortcert
