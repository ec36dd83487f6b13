#include "solver/search/errands.hpp"

#include <atomic>

namespace sortcert {
namespace {

constexpr int kErrandsToWorker = 48;  // between two trades

// A parcel says whether its sender has used every slot. Groups follow: one word with the filter and the number of
// hashes, and then those hashes.
constexpr int kFilterShift = 48;

struct Group {
  std::size_t rank;
  std::size_t filter;
  std::size_t begin;
  std::size_t count;
};

std::vector<Group> groups_in(const std::vector<std::vector<std::uint64_t>>& parcels) {
  std::vector<Group> groups;
  for (std::size_t rank = 0; rank < parcels.size(); ++rank) {
    for (std::size_t at = 1; at < parcels[rank].size(); at += groups.back().count + 1) {
      const std::uint64_t head = parcels[rank][at];
      groups.push_back({.rank = rank,
                        .filter = head >> kFilterShift,
                        .begin = at + 1,
                        .count = head & first_bits<std::uint64_t>(kFilterShift)});
    }
  }
  return groups;
}

void serve(const Errands::Plan& plan, std::size_t filter, std::span<const std::uint64_t> hashes,
           std::span<std::uint8_t> present) {
  if (plan.adding) {
    plan.filters[filter].add(hashes);
  } else {
    plan.filters[filter].test(hashes, present);
  }
}

}  // namespace

void Lookup::ask(std::size_t of_filter, const Keys& keys) {
  filter = of_filter;
  hashes.resize(keys.size());
  for (std::size_t i = 0; i < hashes.size(); ++i) hashes[i] = hash(keys[i]);
}

void Errands::Slot::route(const Filter& filter, int ranks) {
  routes.resize(filter.empty() ? 0 : lookup.hashes.size());
  // In one loop, each hash would wait to learn which count the last one has changed.
  for (std::size_t i = 0; i < routes.size(); ++i) routes[i].owner = filter.owner(lookup.hashes[i]);
  places.assign(ranks, 0);
  for (Route& route : routes) route.number = places[route.owner]++;
}

void Errands::Slot::pack(std::vector<std::vector<std::uint64_t>>& parcels) const {
  std::vector<std::uint64_t*> groups(parcels.size());
  for (std::size_t rank = 0; rank < groups.size(); ++rank) groups[rank] = parcels[rank].data() + places[rank];
  const std::uint64_t* hash = lookup.hashes.data();
  for (const Route route : routes) groups[route.owner][route.number] = *hash++;
}

void Errands::Slot::hear(const std::vector<std::vector<std::uint8_t>>& replies) {
  std::vector<const std::uint8_t*> groups(replies.size());
  for (std::size_t rank = 0; rank < groups.size(); ++rank) groups[rank] = replies[rank].data() + places[rank];
  lookup.present.assign(lookup.hashes.size(), 0);
  std::uint8_t* present = lookup.present.data();
  for (const Route route : routes) *present++ = groups[route.owner][route.number];
}

Errands::Errands(Team& team, runtime::Ranks& ranks)
    : team_(team),
      ranks_(ranks),
      slots_(static_cast<std::size_t>(team.workers.count()) * (ranks.size() == 1 ? 1 : kErrandsToWorker)) {}

void Errands::each_slot(bool few, const std::function<void(int, int)>& task) {
  if (few) {
    for (int slot = 0; slot < slots(); ++slot) task(0, slot);
  } else {
    team_.workers.run(slots_.size(), [&](int worker, std::size_t slot) { task(worker, static_cast<int>(slot)); });
  }
}

void Errands::run_some(const Plan& plan, bool few, const std::function<bool(int worker)>& enough) {
  if (ranks_.size() > 1) return run_together(plan, few);
  team_.workers.run(few ? 1 : slots_.size(), [&](int worker, std::size_t /*index*/) {
    Lookup& lookup = slots_[worker].lookup;
    while (plan.take(worker)) {
      for (const Step& step : plan.steps) {
        step(worker, worker, lookup);
        if (&step == &plan.steps.back()) break;
        lookup.present.resize(lookup.hashes.size());
        serve(plan, lookup.filter, lookup.hashes, lookup.present);
      }
      if (enough(worker)) break;
    }
  });
}

void Errands::run_all(Plan plan, std::size_t count, const Begin& begin) {
  std::atomic<std::size_t> next = 0;
  plan.take = [&](int slot) {
    const std::size_t errand = next++;
    if (errand < count) begin(slot, errand);
    return errand < count;
  };
  do {
    run_some(plan, count <= 1, [](int /*worker*/) { return false; });
  } while (some_rank_was_full_);
}

void Errands::fill(Filter& filter, const Step& list, std::size_t count, const Begin& begin) {
  const auto offer = [&](int worker, int slot, Lookup& lookup) {
    team_.guard(0);
    lookup.filter = 0;
    lookup.hashes.clear();
    list(worker, slot, lookup);
  };
  const auto nothing = [](int /*worker*/, int /*slot*/, Lookup& /*lookup*/) {};
  run_all({.filters = {&filter, 1}, .take = {}, .steps = {offer, nothing}, .adding = true}, count, begin);
}

void Errands::run_together(const Plan& plan, bool few) {
  for (const Step& step : plan.steps) {
    const bool first = &step == &plan.steps.front();
    const bool last = &step == &plan.steps.back();
    each_slot(few, [&](int worker, int number) {
      Slot& slot = slots_[number];
      if (first) slot.busy = plan.take(number);
      if (!slot.busy) return;
      if (!first && !plan.adding) slot.hear(replies_);
      team_.kernels(worker).trade_held(slot.held);
      step(worker, number, slot.lookup);
      team_.kernels(worker).trade_held(slot.held);
      if (!last) slot.route(plan.filters[slot.lookup.filter], ranks_.size());
    });
    if (!last) trade(plan, few);
  }
}

void Errands::trade(const Plan& plan, bool few) {
  const bool full = std::ranges::all_of(slots_, &Slot::busy);
  std::vector<std::vector<std::uint64_t>> parcels(ranks_.size());
  team_.workers.run(parcels.size(), [&](int /*worker*/, std::size_t rank) {
    std::size_t size = 1;
    for (const Slot& slot : slots_) size += slot.busy && slot.places[rank] != 0 ? slot.places[rank] + 1 : 0;
    parcels[rank].resize(size);
    parcels[rank][0] = full ? 1 : 0;
    std::size_t at = 1;
    for (Slot& slot : slots_) {
      if (!slot.busy || slot.places[rank] == 0) continue;
      parcels[rank][at] = slot.lookup.filter << kFilterShift | slot.places[rank];
      at += std::exchange(slot.places[rank], at + 1) + 1;
    }
  });
  each_slot(few, [&](int /*worker*/, int number) {
    if (slots_[number].busy) slots_[number].pack(parcels);
  });

  const std::vector<std::vector<std::uint64_t>> asked = ranks_.exchange(std::move(parcels));
  some_rank_was_full_ = std::ranges::any_of(asked, [](const auto& parcel) { return parcel[0] != 0; });
  std::vector<std::vector<std::uint8_t>> replies(asked.size());
  for (std::size_t rank = 0; rank < asked.size(); ++rank) replies[rank].resize(asked[rank].size());
  const std::vector<Group> groups = groups_in(asked);
  team_.workers.run(groups.size(), [&](int /*worker*/, std::size_t i) {
    const auto [rank, filter, begin, count] = groups[i];
    serve(plan, filter, std::span(asked[rank]).subspan(begin, count), std::span(replies[rank]).subspan(begin, count));
  });
  if (!plan.adding) replies_ = ranks_.exchange(std::move(replies));
}

}  // namespace sortcert
