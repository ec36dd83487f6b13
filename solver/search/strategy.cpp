#include "solver/search/strategy.hpp"

#include "solver/search/outcomes.hpp"

namespace sortcert {
namespace {

class Writer {
 public:
  Writer(Team& team, Monitor& monitor, const Prover& prover)
      : team_(team), monitor_(monitor), prover_(prover), written_(team.width) {
    written_.insert(chain_key(team.elements));
    lowest_.push_back(0);
  }

  // Writes the subtree for `poset`, unless it is a chain or its class has a node at this level or lower.
  bool write(const Poset& poset, Key key, int level) {
    const auto [number, fresh] = written_.insert(key);
    if (fresh) lowest_.push_back(level + 1);
    if (lowest_[number] <= level) return false;
    lowest_[number] = level;

    const auto [heavy, light] = prover_.winning(key);
    outcomes_.list(team_.kernels(0), poset);
    const Move move = outcomes_.find(heavy, light);
    const std::size_t node = nodes.size();
    nodes.push_back({.u = move.u, .v = move.v});
    if (nodes.size() % (1 << 16) == 0) monitor_.pause();
    const bool first = write(poset.with(move.u, move.v), heavy, level - 1);
    const bool second = write(poset.with(move.v, move.u), light, level - 1);
    nodes[node].shape = (first ? 1 : 0) | (second ? 2 : 0);
    return true;
  }

  std::vector<format::Node> nodes;

 private:
  Team& team_;
  Monitor& monitor_;
  const Prover& prover_;
  Outcomes outcomes_;
  KeyTable written_;
  std::vector<int> lowest_;
};

}  // namespace

std::vector<format::Node> strategy_nodes(Team& team, Monitor& monitor, const Prover& prover, const Poset& start,
                                         int budget) {
  Writer writer(team, monitor, prover);
  writer.write(start, team.kernels(0).key_of(start), budget);
  return std::move(writer.nodes);
}

}  // namespace sortcert
