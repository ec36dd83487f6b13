#include "checker/fast/sweep/index.hpp"

namespace sortcert::checker {
namespace {

void add_to_filter(Team& team, const KeyList& share, Filter& filter) {
  Parcels for_others(team.ranks.size());
  std::mutex lock;
  const auto add_or_set_aside = [&](Keys keys) {
    Parcels by_keeper(team.ranks.size());
    for (std::size_t at = 0; at < keys.size(); at += team.width) {
      const Word invariant = invariant_of(poset_of(&keys[at], team.n));
      by_keeper[filter.keeper_of(invariant)].push_back(invariant);
    }
    filter.add(std::exchange(by_keeper[team.ranks.rank()], {}));
    const std::scoped_lock locked(lock);
    for (std::size_t to = 0; to < by_keeper.size(); ++to) append(for_others[to], by_keeper[to]);
  };
  const auto trade = [&] {
    const Parcels arrived = team.ranks.exchange(std::exchange(for_others, Parcels(team.ranks.size())));
    team.share_out({arrived.begin(), arrived.end()},
                   [&](std::size_t /*from*/, std::size_t /*first*/, Keys invariants) { filter.add(invariants); });
  };
  team.scan(share, add_or_set_aside, trade);
}

}  // namespace

Index::Index(Team& team, const KeyList& share)
    : own(team.n, team.layout(share.size(), share.size(), kIndexSalt), &team.memory, team.workers) {
  team.scan(share, [&](Keys keys) {
    // A class in another rank's share would be missed, and so be taken for excluded.
    for (std::size_t at = 0; at < keys.size(); at += team.width) {
      share.require_whole(team.owns(keys.subspan(at, team.width)), "has keys of another rank");
    }
    own.insert(keys);
  });
}

Filter filter_of(Team& team, const KeyList& layer, const KeyList& seeds) {
  Filter filter(team.ranks.sum(layer.size() + seeds.size()), team.ranks.size(), &team.memory);
  add_to_filter(team, layer, filter);
  add_to_filter(team, seeds, filter);
  if (!team.options.filters) filter.saturate();
  return filter;
}

}  // namespace sortcert::checker
