// The installed interface.
#include <doctest/doctest.h>

#include <sortcert/sortcert.hpp>

namespace {

using Cause = sortcert::Failure::Cause;

template <class Call>
void check_failure(Cause cause, const char* words, Call call) {
  try {
    static_cast<void>(call());
    FAIL_CHECK("nothing was thrown for: " << std::string(words));
  } catch (const sortcert::Failure& failure) {
    CHECK(failure.cause == cause);
    CHECK(doctest::String(failure.what()) == doctest::Contains(words));
  }
}

TEST_CASE("the library proves and checks, and its verdict names the problem") {
  const sortcert::Problem problem{.elements = 4, .relations = {{2, 1}, {1, 0}, {2, 0}, {2, 1}}};
  const sortcert::Verdict verdict = sortcert::check_proof(sortcert::find_proof(problem));
  CHECK(verdict.statement == "S(P) = 2");
  CHECK(verdict.lower == 2);
  CHECK(verdict.upper == 2);
  CHECK(verdict.sha256.size() == 64);
  CHECK(verdict.problem.elements == 4);
  CHECK(verdict.problem.relations == std::vector<std::pair<int, int>>{{1, 0}, {2, 0}, {2, 1}});

  const sortcert::Verdict refuted = sortcert::check_proof(sortcert::decide_budget({5}, 6, {.threads = 2}));
  CHECK(refuted.statement == "S(5) >= 7");
  CHECK(!refuted.upper);
  CHECK(sortcert::check_proof(sortcert::decide_budget({5}, 7)).statement == "S(5) <= 7");
  CHECK(sortcert::check_proof(sortcert::decide_budget({33}, 200)).statement == "S(33) <= 200");
}

TEST_CASE("the library's failures name their cause") {
  using sortcert::check_proof, sortcert::find_proof;
  check_failure(Cause::kBadInput, "1 to 64 elements", [] { return find_proof({0}); });
  check_failure(Cause::kBadInput, "1 to 64 elements", [] { return find_proof({65}); });
  check_failure(Cause::kBadInput, "0 < 3 names an element", [] { return find_proof({3, {{0, 3}}}); });
  check_failure(Cause::kBadInput, "-1 < 0 names an element", [] { return find_proof({3, {{-1, 0}}}); });
  check_failure(Cause::kBadInput, "1 < 1 closes a cycle", [] { return find_proof({3, {{1, 1}}}); });
  check_failure(Cause::kBadInput, "2 < 0 closes a cycle", [] { return find_proof({3, {{0, 1}, {1, 2}, {2, 0}}}); });
  check_failure(Cause::kUsage, "threads", [] { return find_proof({3}, {.threads = -1}); });
  check_failure(Cause::kUsage, "1023", [] { return sortcert::decide_budget({3}, 1024); });
  check_failure(Cause::kNoStrategy, "no strategy", [] { return sortcert::decide_budget({40}, 100); });

  const std::string whole = find_proof({5});
  check_failure(Cause::kBadInput, "empty", [] { return check_proof({}); });
  check_failure(Cause::kBadInput, "the certificate", [&] { return check_proof(whole.substr(0, whole.size() - 1)); });
  check_failure(Cause::kResources, "memory", [&] { return check_proof(whole, {.memory = 1}); });
}

}  // namespace
