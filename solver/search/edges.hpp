// The edge log of a level: for each poset with an open comparison, its key and a fingerprint of each answer.
// It lets the passes that go back up find the parents of a few posets in one sequential read.
#pragma once

#include <cstdint>
#include <functional>

#include "solver/search/homes.hpp"
#include "solver/search/passes.hpp"

namespace sortcert {

// A fingerprint is the low word of a hash. In a level so large that too many would match by chance, it is both words.
class EdgeLog {
 public:
  // For a level at which the sweep has this many posets.
  explicit EdgeLog(std::uint64_t posets) : long_prints_(posets >> 32 != 0) {}

  // A record is the parent's key, and then these. The last one is marked.
  void add_answer(Words& record, std::uint64_t hash, bool last) const;

  // Calls `found` once for each record in `log`, or in `more`, that may have one of `children` as an answer.
  // All ranks call it together, each with the records and the children that it has.
  void find_parents(Passes& passes, const Homes& homes, const Spool& log, const ByHome<Words>& more,
                    const ByHome<KeyTable>& children, const std::function<void(int worker, Key parent)>& found) const;

 private:
  [[nodiscard]] std::uint64_t print_of(std::uint64_t hash) const;
  [[nodiscard]] Filter filter_of(Passes& passes, runtime::Ranks& ranks, Errands& errands,
                                 const ByHome<KeyTable>& children) const;

  bool long_prints_;
};

}  // namespace sortcert
