// What to tell the user about memory, before a check and when it runs out.
#pragma once

#include <optional>
#include <string>

#include "checker/fast/options.hpp"
#include "format/check_cost.hpp"

namespace sortcert::checker {

class MemoryAdvice {
 public:
  MemoryAdvice(const format::Certificate& certificate, const Options& options, int ranks);

  // "about --memory 900M with --work-dir, or 2100M without"
  [[nodiscard]] std::string need() const;

  // If the budget is less than the declared sizes need. They may be declared too high, so that is no reason to refuse.
  [[nodiscard]] std::optional<std::string> warning() const;

  [[nodiscard]] std::string over_budget() const;
  [[nodiscard]] std::string refused_by_system() const;

 private:
  [[nodiscard]] bool budget_is_short() const;
  [[nodiscard]] std::string budget() const;

  format::CheckCost cost_;
  std::uint64_t budget_;
  bool has_work_dir_;
};

}  // namespace sortcert::checker
