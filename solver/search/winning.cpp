#include "solver/search/winning.hpp"

#include <unordered_map>

namespace sortcert {

// Breadth first. Each step fetches the keys and wins of the addresses that the last one met.
WinningComparisons::WinningComparisons(const Homes& homes, Monitor& monitor, const Prover& prover, Key start)
    : classes_(homes.team.width) {
  std::vector<Address> met;
  if (const auto local = homes.local_of(start)) {
    met.push_back({.home = homes.of_local(*local), .number = prover.memo(*local).winners.keys().find(start).value()});
  }
  met = homes.ranks.concatenate(met);
  std::unordered_map<std::uint64_t, std::uint32_t> numbers;  // as classes_ will number them
  const auto number = [&](Address winner) {
    const auto [entry, fresh] = numbers.emplace(std::uint64_t{winner.home} << 32 | winner.number, numbers.size());
    if (fresh) met.push_back(winner);
    return entry->second;
  };
  for (const Address winner : std::exchange(met, {})) number(winner);

  while (!met.empty()) {
    const std::vector<Address> wanted = std::exchange(met, {});
    Words mine;
    for (const Address winner : wanted) {
      if (homes.rank(winner.home) != homes.ranks.rank()) continue;
      const Winners& winners = prover.memo(homes.local(winner.home)).winners;
      const auto& [level, heavy, light] = winners[winner.number];
      append(mine, winners.keys().keys()[winner.number]);
      mine.insert(mine.end(), {static_cast<Word>(level), heavy.home, heavy.number, light.home, light.number});
    }
    const std::vector<Words> all = homes.ranks.gather(mine);
    std::vector<WordReader> readers(all.begin(), all.end());
    for (const Address winner : wanted) {
      WordReader& reader = readers[homes.rank(winner.home)];
      classes_.insert(reader.next(homes.team.width));
      const bool chain = reader.next() == 0;
      const Address heavy = Address::read(reader);
      const Address light = Address::read(reader);
      outcomes_.push_back(chain ? std::array{0U, 0U} : std::array{number(heavy), number(light)});
    }
    monitor.make_room(4 * classes_.bytes(), "the strategy");
    monitor.pause();
  }
}

std::pair<Key, Key> WinningComparisons::of(Key key) const {
  const auto [heavy, light] = outcomes_[classes_.find(key).value()];
  return {classes_.keys()[heavy], classes_.keys()[light]};
}

}  // namespace sortcert
