#include "checker/fast/sweep/index.hpp"

namespace sortcert::checker {

Index::Index(Team& team, const KeyList& share)
    : own(team.n, team.layout(share.size(), share.size(), kIndexSalt), &team.memory),
      filter(team.ranks.sum(share.size()), &team.memory) {
  team.scan(share, [&](Keys keys) {
    // A class in another rank's share would be missed, and so be taken for excluded.
    for (std::size_t at = 0; at < keys.size(); at += team.width) {
      share.require_whole(team.owns(keys.subspan(at, team.width)), "has keys of another rank");
    }
    filter.add(keys, team.n);
    own.insert(keys);
  });
  team.ranks.merge_bits(filter.words());
  if (!team.options.filters) filter.saturate();
}

}  // namespace sortcert::checker
