// Finding a poset's class among the nodes of a tree, and carrying labels from one member of a class to another.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/explain/tree.hpp"

namespace sortcert::explain {

// Carries one poset to another. Element source[y] of the first becomes element y of the second, so y < z in the second
// exactly if source[y] < source[z] in the first or, if `dual`, source[z] < source[y].
struct Relabelling {
  std::vector<std::uint8_t> source;
  bool dual = false;

  static Relabelling identity(int size);
  [[nodiscard]] Relabelling then(const Relabelling& next) const;
  bool operator==(const Relabelling&) const = default;
};

// There is one exactly if the two posets are in one class. It is dual only if it must be.
std::optional<Relabelling> relabelling_between(const WidePoset& from, const WidePoset& to);

// One linear extension: the elements, least first.
std::vector<std::uint8_t> linear_extension(const WidePoset& poset);

// The nodes that a rule may refer to by class: the lemmas of a refutation, or all the nodes of a strategy.
class ClassIndex {
 public:
  struct Match {
    NodeId node = 0;
    Relabelling relabelling;  // to the node's poset
  };

  explicit ClassIndex(const Tree& tree);  // which must outlive the index

  // A node in the class of `poset`, at the lowest level within lowest .. highest that has one.
  [[nodiscard]] std::optional<Match> find(const WidePoset& poset, int lowest, int highest) const;

 private:
  struct Entry {
    std::uint64_t class_hash = 0;
    int level = 0;
    NodeId node = 0;
    auto operator<=>(const Entry&) const = default;
  };

  const Tree& tree_;
  std::vector<Entry> entries_;  // sorted
};

}  // namespace sortcert::explain
