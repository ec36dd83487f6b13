// A libFuzzer target for the minimal checker. An input is a certificate, or else the records of one. Whatever is
// verified on up to 6 elements must be true by brute force; past 7 elements, refutations are only read.
#include <zstd.h>

#include <cstdlib>

#include "checker/minimal/check.hpp"
#include "checker/minimal/plumbing/reader.hpp"

namespace {

constexpr int kMostForBruteForce = 6;
constexpr int kMostToRefute = 7;

// S(P), by its definition. Posets are told apart by their labelled relations, so nauty has no part in it.
int least_comparisons(const Poset& p) {
  static std::map<std::vector<Mask>, int> known;
  const std::vector<Mask> relations(p.below.begin(), p.below.begin() + p.n);
  if (known.contains(relations)) return known[relations];
  std::optional<int> best;
  for (int v = 0; v < p.n; ++v) {
    for (int u = 0; u < v; ++u) {
      if (!p.is_comparison(u, v)) continue;
      const int worst = 1 + std::max(least_comparisons(p.plus(u, v)), least_comparisons(p.plus(v, u)));
      best = std::min(best.value_or(worst), worst);
    }
  }
  known[relations] = best.value_or(0);
  return known[relations];
}

std::string framed(std::string_view input) {
  if (input.starts_with("\x28\xb5")) return std::string(input);
  static ZSTD_CCtx* const context = ZSTD_createCCtx();
  ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
  std::string frame(ZSTD_compressBound(input.size()), '\0');
  frame.resize(ZSTD_compress2(context, frame.data(), frame.size(), input.data(), input.size()));
  return frame;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static std::ostringstream log;
  log.str("");
  std::streambuf* const output = std::cout.rdbuf(log.rdbuf());
  std::string bytes = framed({reinterpret_cast<const char*>(data), size});
  std::FILE* const file = fmemopen(bytes.data(), bytes.size(), "rb");
  try {
    Certificate certificate = read_certificate(file);
    if (certificate.start.n > kMostToRefute) certificate.refutation.reset();
    check(certificate, Options{});
    if (certificate.start.n <= kMostForBruteForce) {
      const int truth = least_comparisons(certificate.start);
      const Bounds bounds = bounds_of(certificate);
      if (truth < bounds.lower || truth > bounds.upper.value_or(truth)) std::abort();
    }
  } catch (const Failure& failure) {
    if (failure.status != kRejected && failure.status != kBadInput) std::abort();
  }
  std::fclose(file);
  std::cout.rdbuf(output);
  return 0;
}
