// The rules of docs/proof-system.md, one to a file. Each throws Error with kRejected if it does not hold.
#pragma once

#include <fmt/format.h>

#include "checker/fast/exchange.hpp"
#include "checker/fast/wide_poset.hpp"
#include "format/statement.hpp"

namespace sortcert::checker {

using format::Refutation;

template <class... Args>
[[noreturn]] void reject(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(Status::kRejected, fmt::format(message, std::forward<Args>(args)...));
}

inline std::string layer_name(int r) { return fmt::format("layer{}", r); }
inline std::string obligations_name(int r) { return fmt::format("obligations{}", r); }

WidePoset check_start(const format::Start& start);
format::Statement check_statement(const format::Certificate& certificate);
void check_scopes(const Refutation& proof);
// A caller that knows a bound on edges(p) may spare counting them.
bool in_scope(const Refutation& proof, int r, const Poset& p, Count extensions, unsigned most_edges = UINT32_MAX);
Tally check_layer(const Refutation& proof, int n, int r, Exchange& exchange);  // derives B_r from B_(r-1)
// Returns the keys of the lemmas at each level r = 0 .. C. The start stands as the one lemma at level C.
Buffer<Buffer<Word>> check_tree(const Refutation& proof, const Poset& start, Memory* memory);
// Whether true counts might compare otherwise than these estimates do: with 2^r, with t_r, or between two classes.
bool close_call(const Refutation& proof, int r, const Poset& p, int u, int v, Count most, Count fewest, Count margin);
// Derives O_r from O_(r+1) and L_r. In the tally, `size` is |O_r| and `seeded` is |L_r|.
Tally check_obligations(const Refutation& proof, int n, int r, Keys lemma_keys, Exchange& exchange);
void check_strategy(const format::Strategy& proof, const WidePoset& start, std::pmr::memory_resource* memory);

}  // namespace sortcert::checker
