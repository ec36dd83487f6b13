// Finding a poset's class among the nodes of a tree, and carrying labels from one member of a class to another.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "solver/explain/tree.hpp"

namespace sortcert::explain {

// The nodes that a rule may refer to by class: the lemmas of a refutation, or all the nodes of a strategy.
class ClassIndex {
 public:
  explicit ClassIndex(const Tree& tree);  // which must outlive the index

  // A node in the class of `poset`, at the lowest level within lowest .. highest that has one.
  [[nodiscard]] std::optional<std::uint32_t> find(const Poset& poset, int lowest, int highest) const;

  // For a strategy: the node that takes over after the outcome lower < upper of node `id`, or none after a chain.
  // Throws Error with kRejected if the strategy leaves the outcome open.
  [[nodiscard]] std::optional<std::uint32_t> successor(std::uint32_t id, int lower, int upper) const;

 private:
  struct Entry {
    std::uint64_t invariant = 0;
    int level = 0;
    std::uint32_t id = 0;
    auto operator<=>(const Entry&) const = default;
  };

  const Tree& tree_;
  std::vector<Entry> entries_;  // sorted
};

// The image in `to` of each element of `from`, under an isomorphism to `to` or to its dual. Empty if there is neither.
std::vector<int> correspondence(const Poset& from, const Poset& to);

}  // namespace sortcert::explain
