// The checker as a library. A call returns only if the whole proof holds, and then gives what was proved. Otherwise it
// throws: format::Error (kRejected for a wrong proof), std::bad_alloc at the memory budget, or Stopped.
// The certificate must keep to the format's limits, as every one from format::read does.
#pragma once

#include "checker/local.hpp"
#include "checker/statement.hpp"

namespace sortcert::checker {

// A finished layer or set of obligations.
struct Figures {
  bool is_layer;
  int level;
  std::uint64_t size, lemmas, milliseconds;
};

// What the certificate would prove. Only its start and its budgets are looked at.
Statement claim_of(const format::Certificate& certificate);

Statement check(const format::Certificate& certificate, Exchange& exchange,
                const std::function<void(const Figures&)>& observe = {});
Statement check(const format::File& file, const Options& options = {});

}  // namespace sortcert::checker
