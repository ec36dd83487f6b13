// Gives each node of one level of the tree a parent, greedily so that they share few.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/search/choices.hpp"
#include "solver/store/key_table.hpp"

namespace sortcert {

// The nodes of one level, in their homes. The lemmas come first.
struct TreeLevel {
  struct Child {
    std::uint32_t parent;
    Address address;
    bool lemma;
    std::uint64_t size;  // of its subtree
  };

  struct Home {
    std::size_t lemmas = 0;
    std::vector<std::uint64_t> sizes;  // of each node's subtree
    std::vector<Child> children;
    Keys child_keys;
  };

  ByHome<KeyTable> keys;
  ByHome<Home> homes;
};

// `above` holds its own lemmas so far, and gets the parents and the children. Every node of `below` must be an outcome
// of one of the `candidates`. All ranks call it together.
void adopt(const Homes& homes, Monitor& monitor, Choices& choices, int level, const ByHome<KeyTable>& candidates,
           const TreeLevel& below, TreeLevel& above);

}  // namespace sortcert
