// The rules of docs/proof-system.md, one to a file. Each throws format::Error with kRejected if it does not hold.
#pragma once

#include <fmt/core.h>

#include "checker/exchange.hpp"
#include "format/error.hpp"

namespace sortcert::checker {

using format::Refutation;

template <class... Args>
[[noreturn]] void reject(fmt::format_string<Args...> message, Args&&... args) {
  throw format::Error(format::Status::kRejected, fmt::format(message, std::forward<Args>(args)...));
}

inline std::string layer_name(int r) { return "layer" + std::to_string(r); }
inline std::string obligations_name(int r) { return "obligations" + std::to_string(r); }

// start.cpp: the start is a poset.
Poset check_start(const format::Start& start);

// scope.cpp: the scopes of adjacent levels fit together.
void check_scopes(const Refutation& proof);
bool in_scope(const Refutation& proof, int r, const Poset& p, Count extensions);

// layers.cpp: derives B_r from B_(r-1), and compares its size with the claim.
Tally check_layer(const Refutation& proof, int n, int r, Exchange& exchange);

// tree.cpp: the nodes form a tree of outcomes. Returns L_r for r = 0 .. C, with the start as the one member of L_C.
std::vector<Table> check_tree(const Refutation& proof, const Poset& start, std::pmr::memory_resource* memory);

// obligations.cpp: derives O_r from O_(r+1) and L_r. The tally's size is |O_r|.
Tally check_obligations(const Refutation& proof, int n, int r, const Table& lemmas, Exchange& exchange);

// strategy.cpp: the strategy sorts the start within its budget.
void check_strategy(const format::Strategy& proof, const Poset& start, std::pmr::memory_resource* memory);

}  // namespace sortcert::checker
