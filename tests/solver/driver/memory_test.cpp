// The budget that a shortage of memory advises is enough, however far a run gets within a time limit.
#include <doctest/doctest.h>

#include "solver/driver/workspace.hpp"
#include "solver/kernels/kernels.hpp"
#include "tests/support/known.hpp"

namespace sortcert::test {
namespace {

// The store counts a buffer twice for a while: as admitted, and as resident.
TEST_CASE("the kernels ask for at most half of the workspace that is foreseen") {
  constexpr int kSize = 20;
  const Poset fan = generated(kSize, [](int u, int v) { return u == 0 || v == kSize - 1; });
  const std::uint64_t foreseen = workspace_bytes(WidePoset::from(fan)).value();
  for (const Path path : runnable_paths()) {
    CAPTURE(name(path));
    std::uint64_t asked = 0;
    const auto kernels = make_kernels(kSize, path, [&](std::uint64_t bytes) { asked += bytes; });
    std::vector<Move> moves;
    kernels->comparisons(kernels->key_of(fan), 53, 0, moves);  // 2^52 < 18! < 2^53
    CHECK(asked > foreseen / 4);
    CHECK(asked <= foreseen / 2);
  }
}

}  // namespace
}  // namespace sortcert::test
