// Both games of play.
#include <set>
#include <sstream>

#include "solver/driver/prove.hpp"
#include "solver/explain/play/adversary.hpp"
#include "tests/solver/explain/fixtures.hpp"

namespace sortcert::explain::test {
namespace {

using Reason = Adversary::Reason;

struct Siege {
  bool sorted = false;
  std::set<Reason> reasons;
};

// Tries every comparison against the adversary in every class that it lets arise, until counting closes the poset.
Siege besiege(const Certificate& certificate) {
  const Folder folder;
  const DecodedCertificate decoded(folder.file(certificate));
  const Adversary adversary(decoded, {});
  Siege siege;
  std::set<Poset> reached = {Poset::from(decoded.start)};
  for (int level = decoded.refutation->budget(); level > 0; --level) {
    std::set<Poset> next;
    for (const Poset& poset : reached) {
      for (int u = 0; u < poset.size; ++u) {
        for (int v = 0; v < u; ++v) {
          if (!poset.is_comparison(u, v)) continue;
          const auto answer = adversary.answer(poset, level, u, v);
          const Poset outcome = poset.with(answer.lower, answer.upper);
          siege.reasons.insert(answer.reason);
          siege.sorted = siege.sorted || outcome.is_chain();
          if (answer.reason != Reason::kCounting) next.insert(representative(outcome));
        }
      }
    }
    reached = std::move(next);
  }
  return siege;
}

TEST_CASE("no way of asking sorts twelve elements in 29 comparisons") {
  const Siege siege = besiege(twelve());
  CHECK(!siege.sorted);
  CHECK(siege.reasons.contains(Reason::kExcluded));
}

TEST_CASE("the adversary needs its lemmas, and with them cannot be beaten") {
  Certificate certificate = with_lemmas();
  const Siege siege = besiege(certificate);
  CHECK(!siege.sorted);
  CHECK(siege.reasons == std::set{Reason::kCounting, Reason::kLemma, Reason::kDefault});
  certificate.refutation->nodes.clear();
  CHECK(besiege(certificate).sorted);
}

TEST_CASE("the adversary's dialogue") {
  Certificate certificate = three();
  certificate.start.names = {"red wine", "a < b", "tea"};
  const std::string text = played(certificate, "red wine, a < b\n#1 #0\ntea tea\n\nshow\n" + std::string(5000, 'x') +
                                                   "\nundo\nundo\n  #0 < #1\r\ntea red wine");
  check_has(text, "Try to sort 3 elements in 2 comparisons.");
  check_has(text, "2 left> Answer: red wine < a < b  (closed by counting; 3 orders left)\n");
  check_has(text, "1 left> You know already that red wine < a < b.");
  check_has(text, "1 left> Name two different elements");
  check_has(text,
            "1 left> Known: red wine < a < b\n1 left> That line is longer than 4096 bytes.\n1 left> 2 left> 2 left> ");
  check_has(text,
            "Not sorted: after 2 comparisons, 2 orders fit every answer. Here are two:\n"
            "  order red wine < a < b < tea\n  order red wine < tea < a < b\n");
  check_has(played(three(), "0 1\nquit\n1 2\n"), "Stopped after 1 comparison.\nKnown: 0 < 1\n");
  check_has(played(three(), ""), "Stopped after 0 comparisons.");
}

TEST_CASE("the layers' progress is shown before the first prompt, and never after") {
  const Folder folder;
  std::istringstream in("0 1\n");
  std::ostringstream out;
  std::set<int> levels;
  PlayOptions options;
  options.progress = true;
  options.show_layers = [&](const Progress& step, runtime::ProgressDisplay& /*display*/) {
    CHECK(out.str().ends_with("as the backward search did.\n"));
    if (step.finished) levels.insert(step.level);
  };
  play(folder.file(twelve()), options, in, out);
  CHECK(levels.contains(9));
  check_has(out.str(), "29 left> Answer: 0 < 1");
}

TEST_CASE("the strategy's dialogue") {
  const PlayOptions fruit = {false, {"pear", "fig", "lime"}, {}};
  const std::string text = played(three(), "y\nmaybe\nundo\ny\ny\n", fruit);
  check_has(text, "Sorting 3 items with at most 3 questions.");
  check_has(text, "1. Does pear come before fig? 2. Does fig come before lime? Answer y or n.\n");
  check_has(text, "Sorted with 2 questions: pear < fig < lime\n");
  check_has(played(three(), "y\nn\nn\n", fruit), "Sorted with 3 questions: lime < pear < fig\n");
  check_has(played(by_merge_insertion(1), ""), "Sorted with 0 questions: 0\n");
  check_fails(Status::kUsage, "sorts 5 items, not 3", [&] { played(by_merge_insertion(5), "", fruit); });
  check_fails(Status::kUsage, "has no strategy", [] {
    played({three().start, three().refutation, {}}, "", {true, {}, {}});
  });
  std::stringstream unused;
  check_fails(Status::kUsage, "must be a file", [&] { play("-", {}, unused, unused); });
}

TEST_CASE("the strategy asks about 64 elements, past a budget of 255") {
  std::string answers;
  std::string order = "0";
  for (int question = 0; question < 321; ++question) answers += "n\n";
  for (int v = 1; v < 64; ++v) order += " < " + std::to_string(v);
  check_has(played(by_binary_insertion(64), answers), "Sorted with 321 questions: " + order + "\n");
}

TEST_CASE("a strategy from the search starts from the relations that are known") {
  const std::string text = played(prove(Poset::two_chains(1, 3), {}).certificate, "y\ny\n", {true, {}, {}});
  check_has(text, "Known: 1 < 2, 2 < 3\n");
  check_has(text, "Sorted with 2 questions");
}

TEST_CASE("hostile names and items stay text in both games") {
  Certificate certificate = twelve();
  certificate.start.names = hostile_names();
  std::string moves = "VERIFIED #1\nVERIFIED\nshow\n";
  std::string answers;
  for (int pair = 0; pair < 144; ++pair) {
    moves += "#" + std::to_string(pair / 12) + " #" + std::to_string(pair % 12) + "\n";
    answers += "y\n";
  }
  const std::string against = played(certificate, moves);
  const std::string sorting = played(twelve(), answers, {true, hostile_names(), {}});
  check_has(against, "Not sorted: after 29 comparisons");
  check_has(sorting, "Sorted with");
  check_harmless(against + sorting);
}

TEST_CASE("a game that exposes a wrong proof says so") {
  Certificate generous = {three().start, format::Refutation{3, {}, {1, 1, 1, 1}, {}}, {}};
  check_fails(Status::kRejected, "let 3 comparisons sort", [&] { played(generous, "0 1\n0 2\n1 2\n"); });
  generous.start.below = {0, 1, 3};
  check_fails(Status::kRejected, "the start poset is a chain", [&] { played(generous, ""); });

  Certificate open = three();
  open.strategy->nodes = {{0, 1, 1}, {1, 2, 0}};
  check_fails(Status::kRejected, "node 1: the outcome 2 < 1 is neither a chain nor", [&] {
    played(open, "y\nn\n", {true, {}, {}});
  });

  Certificate narrow = twelve();
  narrow.refutation->layers[8].least_extensions += 1;
  check_fails(Status::kRejected, "the scope at level 8 is too narrow", [&] { played(narrow, ""); });
  Certificate miscounted = twelve();
  miscounted.refutation->layers[8].size += 1;
  check_fails(Status::kRejected, "1312", [&] { played(miscounted, ""); });
}

}  // namespace
}  // namespace sortcert::explain::test
