// The checker through the installed interface.
#include <doctest/doctest.h>

#include "format/check_cost.hpp"
#include "format/file.hpp"
#include "runtime/files.hpp"
#include "sortcert/sortcert.hpp"
#include "tests/support/scratch.hpp"

TEST_CASE("check_proof says what it needs, and that it has resumed") {
  using namespace sortcert;
  const Scratch dir;
  const std::string path = SOURCE_DIR "/tests/compatibility/v1/layers.cert";
  const std::string bytes = runtime::read_file(path, format::kMaxBytes);
  CHECK_FALSE(check_proof(bytes, {.work_dir = dir / "w"}).resumed);

  const std::uint64_t for_one_layer = format::check_overhead(format::read(path).certificate, 1, 1) + 20'000;
  try {
    FAIL(check_proof(bytes, {.threads = 1, .memory = for_one_layer, .work_dir = dir / "w"}).statement);
  } catch (const Failure& failure) {
    CHECK(failure.cause == Failure::Cause::kResources);
    CHECK_HAS(failure.what(), "the declared sizes need about");
  }
  const Verdict verdict = check_proof(bytes, {.work_dir = dir / "w"});
  CHECK(verdict.statement == "S(12) >= 30");
  CHECK(verdict.resumed);
}
