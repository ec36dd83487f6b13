// Whatever the reader accepts keeps to the limits that the checker relies on, and survives being written again.
#include <algorithm>

#include "tests/checker/fuzz/harness.hpp"

using namespace fuzz;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto file = parse(file_from(data, size));
  if (!file) return 0;
  const auto& [start, refutation, strategy] = file->certificate;
  const std::size_t n = start.below.size();
  require(n >= 1 && n <= format::kMaxStrategyElements && std::ranges::max(start.below) >> 1 >> (n - 1) == 0, "start");
  require(start.names.empty() || start.names.size() == n, "names");
  const auto within_limits = [n](const auto& proof) {
    return proof.budget >= 0 && proof.budget <= format::kMaxStrategyBudget &&
           std::ranges::all_of(proof.nodes, [n](format::Node node) { return node.u < n && node.v < n; });
  };
  require(!strategy || within_limits(*strategy), "strategy");
  require(!refutation || (within_limits(*refutation) && n <= format::kMaxRefutationElements &&
                          refutation->budget <= format::kMaxRefutationBudget &&
                          std::ssize(refutation->layers) <= refutation->budget + 1 &&
                          std::ssize(refutation->obligations) == refutation->budget + 1),
          "refutation");

  const auto again = parse(format::encode(file->certificate));
  require(again && again->certificate == file->certificate, "the copy differs");
  return 0;
}
