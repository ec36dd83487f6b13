// A hash of the representative finds the candidates for a class, and a search for the map confirms one.
#include "solver/explain/classes.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <numeric>

#include "solver/poset/bits.hpp"

namespace sortcert::explain {
namespace {

using Mask = WidePoset::Mask;
using Candidates = std::array<Mask, WidePoset::kCapacity>;  // for each element of `to`, its possible sources

std::uint64_t class_hash(const WidePoset& poset) {
  std::uint64_t hash = 0;
  for (const Mask row : representative(poset).masks()) hash = scramble(hash + row + 1);
  return hash;
}

// Gives a source to each element in `open`, the most constrained first. Each choice narrows the others' candidates.
bool choose_sources(const WidePoset& from, const WidePoset& to, const Candidates& candidates, Mask open,
                    std::vector<std::uint8_t>& source) {
  if (open == 0) return true;
  int y = std::countr_zero(open);
  for (const int z : Members(open)) {
    if (std::popcount(candidates[z]) < std::popcount(candidates[y])) y = z;
  }
  const Mask rest = open & ~bit<Mask>(y);
  for (Mask untried = candidates[y]; untried != 0;) {
    const int x = std::countr_zero(untried);
    const Mask beside = ~(from.below[x] | from.above[x] | bit<Mask>(x));
    Candidates narrowed = candidates;
    for (const int z : Members(rest)) {
      narrowed[z] &= to.less(z, y) ? from.below[x] : to.less(y, z) ? from.above[x] : beside;
    }
    source[y] = x;
    if (choose_sources(from, to, narrowed, rest, source)) return true;
    // A twin of x would fail in the same way.
    for (const int other : Members(untried)) {
      if (from.below[other] == from.below[x] && from.above[other] == from.above[x]) untried &= ~bit<Mask>(other);
    }
  }
  return false;
}

std::optional<std::vector<std::uint8_t>> isomorphism(const WidePoset& from, const WidePoset& to) {
  const auto degrees = [](const WidePoset& poset) {
    std::vector<std::pair<int, int>> pairs(poset.size);
    for (int x = 0; x < poset.size; ++x) pairs[x] = {std::popcount(poset.below[x]), std::popcount(poset.above[x])};
    return pairs;
  };
  const auto from_degrees = degrees(from);
  const auto to_degrees = degrees(to);
  if (!std::ranges::is_permutation(from_degrees, to_degrees)) return std::nullopt;
  Candidates candidates{};
  for (int y = 0; y < to.size; ++y) {
    for (int x = 0; x < from.size; ++x) candidates[y] |= from_degrees[x] == to_degrees[y] ? bit<Mask>(x) : 0;
  }
  std::vector<std::uint8_t> source(to.size);
  if (!choose_sources(from, to, candidates, first_bits<Mask>(to.size), source)) return std::nullopt;
  return source;
}

}  // namespace

Relabelling Relabelling::identity(int size) {
  Relabelling result{.source = std::vector<std::uint8_t>(size)};
  std::iota(result.source.begin(), result.source.end(), 0);
  return result;
}

Relabelling Relabelling::then(const Relabelling& next) const {
  assert(source.size() == next.source.size());
  Relabelling both{.source = next.source, .dual = dual != next.dual};
  for (std::uint8_t& x : both.source) x = source[x];
  return both;
}

std::optional<Relabelling> relabelling_between(const WidePoset& from, const WidePoset& to) {
  for (const bool dual : {false, true}) {
    auto source = isomorphism(dual ? from.dual() : from, to);
    if (source) return Relabelling{.source = std::move(*source), .dual = dual};
  }
  return std::nullopt;
}

std::vector<std::uint8_t> linear_extension(const WidePoset& poset) {
  std::vector<std::uint8_t> elements = Relabelling::identity(poset.size).source;
  std::ranges::stable_sort(elements, {}, [&](int v) { return std::popcount(poset.below[v]); });
  return elements;
}

ClassIndex::ClassIndex(const Tree& tree) : tree_(tree) {
  tree.walk([&](NodeId id, const WidePoset& poset) {
    if (tree.side() == Side::kStrategy || tree[id].lemma) {
      entries_.push_back({.class_hash = class_hash(poset), .level = tree.level(id), .node = id});
    }
  });
  std::ranges::sort(entries_);
}

std::optional<ClassIndex::Match> ClassIndex::find(const WidePoset& poset, int lowest, int highest) const {
  const Entry first{.class_hash = class_hash(poset), .level = lowest};
  for (auto entry = std::ranges::lower_bound(entries_, first); entry != entries_.end(); ++entry) {
    if (entry->class_hash != first.class_hash || entry->level > highest) break;
    auto relabelling = relabelling_between(poset, tree_.poset(entry->node));
    if (relabelling) return Match{.node = entry->node, .relabelling = std::move(*relabelling)};
  }
  return std::nullopt;
}

}  // namespace sortcert::explain
