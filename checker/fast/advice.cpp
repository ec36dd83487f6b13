#include "checker/fast/advice.hpp"

#include <fmt/format.h>

#include <cmath>

namespace sortcert::checker {
namespace {

constexpr std::uint64_t kMebibyte = 1 << 20;

// As --memory takes it. Declared sizes can ask for more than any integer holds.
std::string rounded_up(double bytes) { return fmt::format("{:.0f}M", std::ceil(bytes / kMebibyte)); }

}  // namespace

MemoryAdvice::MemoryAdvice(const format::Certificate& certificate, const Options& options, int ranks)
    : cost_(format::check_cost(certificate, options.threads, ranks)),
      budget_(options.memory),
      has_work_dir_(!options.work_dir.empty()) {}

std::string MemoryAdvice::need() const {
  return fmt::format("about --memory {} with --work-dir, or {} without", rounded_up(cost_.memory_with_work_dir),
                     rounded_up(cost_.memory));
}

std::optional<std::string> MemoryAdvice::warning() const {
  if (!budget_is_short()) return std::nullopt;
  return fmt::format("the budget of {} may not last; the declared sizes need {}", budget(), need());
}

std::string MemoryAdvice::over_budget() const {
  if (budget_is_short()) {
    return fmt::format("out of memory, with a budget of {}; the declared sizes need {}", budget(), need());
  }
  return fmt::format(
      "out of memory, with a budget of {}, which is enough for the declared sizes; each thread also needs room to "
      "count "
      "a wide poset, so give fewer --threads or more --memory",
      budget());
}

std::string MemoryAdvice::refused_by_system() const {
  return fmt::format("out of memory: the system gives less than the budget of {}; the declared sizes need {}", budget(),
                     need());
}

bool MemoryAdvice::budget_is_short() const {
  return static_cast<double>(budget_) < (has_work_dir_ ? cost_.memory_with_work_dir : cost_.memory);
}

std::string MemoryAdvice::budget() const {
  return budget_ < kMebibyte ? fmt::format("{} bytes", budget_) : fmt::format("{}M", budget_ / kMebibyte);
}

}  // namespace sortcert::checker
