// The rules of docs/proof-system.md. Each is stated at the head of its file. A check_ function rejects unless it holds.
#pragma once

#include <fmt/format.h>

#include <limits>

#include "checker/fast/poset/wide_poset.hpp"
#include "checker/fast/rules/sweep.hpp"
#include "format/error.hpp"
#include "format/statement.hpp"

namespace sortcert::checker {

using format::Refutation;

template <class... Args>
[[noreturn]] void reject(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(Status::kRejected, fmt::format(message, std::forward<Args>(args)...));
}

// start.cpp
WidePoset check_start(const format::Start& start);

// statement.cpp. Returns what is proved if all other rules hold.
format::Statement check_statement(const format::Certificate& certificate);

// strategy.cpp
void check_strategy(const format::Strategy& proof, const WidePoset& start, std::pmr::memory_resource* memory);

// scope.cpp. The second tells of an outcome of `p`, and a bound on its edges may spare counting them.
void check_scopes(const Refutation& proof);
bool in_scope(const Refutation& proof, int r, const Poset& p, Count extensions);
bool in_scope(const Refutation& proof, int r, const Poset& p, Outcome outcome, Count extensions, unsigned most_edges);

// layers.cpp. The sweep derives B_r from B_(r-1), with the chain for its one seed.
inline std::string layer_name(int r) { return "layer" + std::to_string(r); }
Sweep layer_sweep(const Refutation& proof, int r);
void check_layer_size(const Refutation& proof, int r, std::uint64_t size);

// tree.cpp. Tells of each lemma, and its level.
void check_tree(const Refutation& proof, const Poset& start, const std::function<void(const Poset&, int r)>& on_lemma);

// obligations.cpp. The sweep derives the open members of O_r from those of O_(r+1). Its seeds are L_r, or at the top
// level the start. check_obligation_count returns the size of O_r.
inline std::string obligations_name(int r) { return "obligations" + std::to_string(r); }
Sweep obligation_sweep(const Refutation& proof, int r);
std::uint64_t check_obligation_count(const Refutation& proof, int r, const SweepResult& open);

// The extensions of a comparison's two outcomes.
struct Split {
  Count heavier;
  Count lighter;
};

// close_call.cpp. Whether the true counts for u:v might lead to another answer than these estimates do.
bool is_close_call(const Refutation& proof, int r, const Poset& p, int u, int v, Split estimates, Count margin);

}  // namespace sortcert::checker
