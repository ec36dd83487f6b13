// Turns anything that maps a poset to a comparison into a strategy, with one node to a class where it can.
//
// An outcome needs no node if its class has one at a lower level than its parent's. The two builders differ in where
// they put that node.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "format/certificate.hpp"
#include "solver/poset/poset.hpp"

namespace sortcert::strategy {

struct Comparison {
  int u = 0;
  int v = 0;
};

// Is given only the start and the outcomes of its own comparisons, in the start's labels, and never a chain.
template <class AnyPoset>
using Rule = std::function<Comparison(const AnyPoset&)>;

// Is called on the caller's thread many times a second. It stops the work by throwing.
using Poll = std::function<void()>;
constexpr std::size_t kNodesPerPoll = 1 << 10;  // of the builders below

struct Limits {
  std::uint64_t nodes = format::kMaxNodes;
  std::uint64_t memory = UINT64_MAX;  // bytes
  Poll poll{};
};

struct Built {
  std::optional<format::Strategy> strategy;  // with the least budget that its nodes allow
  bool too_large = false;                    // why there is none: the limits, and not the budget
};

// Puts each class's node where the rule meets that class deepest. This suits any rule.
Built build_deepest(const WidePoset& start, int budget, const Rule<WidePoset>& rule, const Limits& limits = {});

// Numbers classes 0, 1, 2 ... in the order in which it first meets them.
using ClassNumber = std::function<std::size_t(const Poset&)>;

// Puts a class's node where a depth-first walk first meets it, and again wherever the walk meets it deeper. It keeps no
// posets. The rule must sort the start in that budget. It is always asked about the poset that was numbered last.
format::Strategy build_depth_first(const Poset& start, int budget, const Rule<Poset>& rule, const ClassNumber& number,
                                   const Poll& poll = {});

}  // namespace sortcert::strategy
