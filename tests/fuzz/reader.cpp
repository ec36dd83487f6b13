// Whatever the reader accepts keeps to the limits that the checker relies on, and survives being written again.
#include <algorithm>

#include "tests/fuzz/harness.hpp"

using namespace fuzz;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto file = parse(file_from(data, size));
  if (!file) return 0;
  const auto& [start, refutation, strategy] = file->certificate;
  const std::size_t n = start.below.size();
  require(n >= 1 && n <= format::kMaxElements && std::uint64_t{std::ranges::max(start.below)} >> n == 0, "start");
  require(start.names.empty() || start.names.size() == n, "names");
  const auto within_limits = [n](const auto& proof) {
    return proof.budget >= 0 && proof.budget <= format::kMaxBudget &&
           std::ranges::all_of(proof.nodes, [n](format::Node node) { return node.u < n && node.v < n; });
  };
  require(!strategy || within_limits(*strategy), "strategy");
  require(!refutation || (within_limits(*refutation) && std::ssize(refutation->layers) <= refutation->budget + 1 &&
                          std::ssize(refutation->obligations) == refutation->budget + 1),
          "refutation");

  char* written = nullptr;
  std::size_t length = 0;
  format::write(file->certificate, format::Stream(open_memstream(&written, &length)).get(), "copy");
  const auto again = parse({written, length});
  std::free(written);
  require(again && again->certificate == file->certificate, "the copy differs");
  return 0;
}
