// The library: find a proof, and check one. This is the only header that is installed and kept stable.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sortcert {
inline namespace v1 {

// The poset to be sorted. Without relations it is the antichain, whose cost is S(elements).
struct Problem {
  int elements = 0;                              // 1 to 64, numbered from 0
  std::vector<std::pair<int, int>> relations{};  // (u, v) says that u < v is known
};

struct Resources {
  int threads = 0;           // 0: one to a processor
  std::uint64_t memory = 0;  // bytes; 0: three quarters of what the process may use
  std::string work_dir{};    // where to spill, and to save for the same call to resume
};

// What a certificate has been checked to prove: lower <= S(problem) <= upper.
struct Verdict {
  Problem problem;  // with all its comparable pairs, in rising order
  int lower = 0;
  std::optional<int> upper;
  std::string statement;  // as sortcheck words it, such as "S(12) = 30"
  std::string sha256;     // of the certificate, in hexadecimal
  bool resumed = false;   // the check trusted what an earlier one had saved in the work directory
};

struct Failure : std::runtime_error {
  // The values are the programs' exit statuses.
  enum class Cause { kRejected = 1, kUsage = 2, kBadInput = 3, kResources = 4, kNoStrategy = 5 };
  Failure(Cause why, const std::string& message) : std::runtime_error(message), cause(why) {}
  Cause cause;
};

// Both return the bytes of a certificate, and throw Failure. The first proves both bounds. The second gives a strategy
// if that many comparisons suffice, and a refutation if not. Past 32 elements there are strategies only: the first
// gives the best upper bound that it finds, and the second fails with kNoStrategy if it finds none.
[[nodiscard]] std::string find_proof(const Problem& problem, const Resources& resources = {});
[[nodiscard]] std::string decide_budget(const Problem& problem, int comparisons, const Resources& resources = {});

// Runs the code of sortcheck. Returns only for a whole and valid proof, and otherwise throws Failure.
[[nodiscard]] Verdict check_proof(std::string_view certificate, const Resources& resources = {});

}  // namespace v1
}  // namespace sortcert
