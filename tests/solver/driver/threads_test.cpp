// Both programs' threads at work, saving as often as they can. A program of its own, since CI builds it again under
// the thread sanitizer.
#include <doctest/doctest.h>
#include <unistd.h>

#include <filesystem>

#include "tests/support/checked.hpp"

namespace sortcert::test {
namespace {

void check_on_threads(const Poset& start, Options options, const std::string& expected) {
  const format::Certificate alone = prove(start, options).certificate;
  const auto folder = std::filesystem::temp_directory_path() / ("sortcert-threads-" + std::to_string(getpid()));
  std::filesystem::create_directory(folder);
  for (const bool saving : {false, true}) {
    CAPTURE(saving);
    options.threads = 3;
    options.work_dir = saving ? folder / "prove" : "";
    options.checkpoint_interval = {};
    CHECK((prove(start, options).certificate == alone));
    const checker::Options checking{.threads = 3, .work_dir = saving ? folder / "check" : "", .save_every = 0};
    CHECK(checker::check({.certificate = alone, .sha256 = ""}, checking).text() == expected);
  }
  std::filesystem::remove_all(folder);
}

TEST_CASE("layers and obligations") { check_on_threads(Poset::antichain(12), banded(29, "0.95", 3), "S(12) >= 30"); }

TEST_CASE("lemmas, on more than 16 elements") {
  check_on_threads(Poset::two_chains(7, 10), searching(Search::kForward, 15), "S(P) >= 16");
}

TEST_CASE("a strategy") {
  const Options options = searching(Search::kForward, 12);
  REQUIRE(prove(Poset::two_chains(5, 9), options).decisions.at(0).method == Method::kSearch);
  check_on_threads(Poset::two_chains(5, 9), options, "S(P) <= 12");
}

}  // namespace
}  // namespace sortcert::test
