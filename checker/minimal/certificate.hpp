// What a certificate holds. Nothing here is believed until a rule has checked it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "count.hpp"

// A node of a tree. The reader sees to it that u and v are elements.
struct Node {
  std::uint8_t u;
  std::uint8_t v;
  std::uint8_t shape;
};

// What a refutation says of the layer B_r.
struct LayerClaim {
  Count least_extensions;   // t_r
  std::int64_t most_edges;  // h_r
  std::uint64_t size;       // size_r
};

// Claims S(start) > budget. The start then has at most 32 elements, and the budget is at most 127.
struct Refutation {
  int budget = 0;                               // C
  std::vector<LayerClaim> layers;               // For r = 0 .. R, with R <= C; or none.
  std::vector<std::uint64_t> most_obligations;  // For r = 0 .. C.
  std::vector<Node> nodes;                      // In preorder, without the root.
};

// Claims S(start) <= budget.
struct Strategy {
  int budget = 0;           // U
  std::vector<Node> nodes;  // In preorder.
};

struct Certificate {
  Poset start;  // A relation on its elements, until the start rule has found it to be a poset.
  std::optional<Refutation> refutation;
  std::optional<Strategy> strategy;
  std::uint64_t file_bytes = 0;
  std::string file_digest;
};
