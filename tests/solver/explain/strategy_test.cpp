// Relabellings, and strategies followed in the labels of their start.
#include <algorithm>
#include <numeric>
#include <random>

#include "solver/explain/counts.hpp"
#include "solver/explain/decoded.hpp"
#include "solver/strategy/merge_insertion.hpp"
#include "tests/solver/explain/fixtures.hpp"

namespace sortcert::explain::test {
namespace {

DecodedCertificate decoded(const Certificate& certificate) {
  return DecodedCertificate(format::decode(format::encode(certificate), "a fixture"));
}

std::vector<int> numbers(int size) {
  std::vector<int> all(size);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

// The number of questions that the strategy needs to find `order`.
int questions_to_find(const StrategyGraph& graph, const std::vector<int>& order) {
  int questions = 0;
  StrategyWalk walk(graph);
  for (; !walk.sorted(); ++questions) {
    const auto [u, v] = walk.question();
    walk.answer(std::ranges::find(order, u) < std::ranges::find(order, v));
  }
  CHECK(walk.order() == order);
  return questions;
}

TEST_CASE("a strategy finds every order of six, and random orders of more, within its budget") {
  std::mt19937 random(12);
  for (const int n : {1, 6, 12, 17}) {
    const DecodedCertificate certificate = decoded(by_merge_insertion(n));
    const StrategyGraph graph(*certificate.strategy);
    std::vector<int> order = numbers(n);
    int most = 0;
    for (int round = 0; round < 720; ++round) {
      most = std::max(most, questions_to_find(graph, order));
      if (n == 6) {
        std::ranges::next_permutation(order);
      } else {
        std::ranges::shuffle(order, random);
      }
    }
    CHECK(most == merge_insertion_cost(n));
  }
}

TEST_CASE("a strategy for 64 elements, with a budget past 255, finds random orders and counts them") {
  const DecodedCertificate certificate = decoded(by_binary_insertion(64));
  const StrategyGraph graph(*certificate.strategy);
  std::mt19937 random(64);
  std::vector<int> order = numbers(64);
  for (int round = 0; round < 20; ++round) {
    std::ranges::shuffle(order, random);
    const int questions = questions_to_find(graph, order);
    CHECK(questions > 255);
    CHECK(questions <= 321);
  }
  const std::string factorial =
      "126886932185884164103433389335161480802865516174545192198801894375214704230400000000000000";
  CHECK(extensions_at_nodes(graph)[0] == factorial);
  CHECK(extensions_at(*certificate.strategy, 0) == factorial);
  CHECK(extensions_at(*certificate.strategy, 1) ==
        "63443466092942082051716694667580740401432758087272596099400947187607352115200000000000000");
}

TEST_CASE("an outcome that is only the dual of a node turns the later answers round") {
  // Node 2 has one element below two. At node 3 the outcome 2 < 0 has one above two, and no child.
  const format::Strategy strategy = {3, {{0, 1, 3}, {0, 2, 1}, {1, 2, 0}, {0, 2, 0}}};
  const DecodedCertificate certificate = decoded({{{0, 0, 0}, {}}, {}, strategy});
  const StrategyGraph graph(*certificate.strategy);
  CHECK(graph.relabellings()[graph.edges(3)[1].relabelling].dual);
  std::vector<int> order = numbers(3);
  do {
    CHECK(questions_to_find(graph, order) <= 3);
  } while (std::ranges::next_permutation(order).found);
}

TEST_CASE("a start that is a chain is sorted at once, in its own order") {
  const DecodedCertificate certificate = decoded({{{0b110, 0, 0b010}, {}}, {}, format::Strategy{}});
  CHECK(questions_to_find(StrategyGraph(*certificate.strategy), {1, 2, 0}) == 0);
}

TEST_CASE("the ends of a strategy count the extensions of every node") {
  const DecodedCertificate certificate = decoded(with_lemmas());
  const std::vector<std::string> counts = extensions_at_nodes(StrategyGraph(*certificate.strategy));
  CHECK(counts[0] == "715");
  for (NodeId id = 0; id < counts.size(); ++id) CHECK(counts[id] == extensions_at(*certificate.strategy, id));
}

TEST_CASE("a relabelling is an isomorphism to the poset or its dual, also among many twins") {
  std::mt19937 random(32);
  for (int round = 0; round < 400; ++round) {
    const int n = 1 + static_cast<int>(random() % WidePoset::kCapacity);
    std::vector<int> names = numbers(n);
    std::ranges::shuffle(names, random);
    WidePoset from = WidePoset::antichain(n);
    WidePoset to = from;
    for (int step = round % 80; step > 0; --step) {
      const int u = static_cast<int>(random() % n);
      const int v = static_cast<int>(random() % (round % 3 == 0 ? 1 + n / 8 : n));
      if (!from.is_comparison(u, v)) continue;
      from = from.with(u, v);
      to = round % 2 == 0 ? to.with(names[u], names[v]) : to.with(names[v], names[u]);
    }
    const std::optional<Relabelling> found = relabelling_between(from, to);
    REQUIRE(found);
    REQUIRE(std::ranges::is_permutation(found->source, names));
    WidePoset carried_back = WidePoset::antichain(n);
    for (const auto& [y, z] : to.covers()) carried_back = carried_back.with(found->source[y], found->source[z]);
    CHECK(carried_back == (found->dual ? from.dual() : from));
  }
  CHECK(!relabelling_between(WidePoset::two_chains(1, 3), WidePoset::two_chains(2, 2)));
}

TEST_CASE("posets with the same degrees are still told apart") {
  // Crowns: each of 6 minimal elements lies below two of 6 maximal ones, in one cycle or in two.
  const auto crowns = [](int length) {
    WidePoset poset = WidePoset::antichain(12);
    for (int x = 0; x < 6; ++x) poset = poset.with(x, 6 + x).with(x, 6 + x / length * length + (x + 1) % length);
    return poset;
  };
  CHECK(!relabelling_between(crowns(6), crowns(3)));
  CHECK(relabelling_between(crowns(3), crowns(3).dual()));
}

}  // namespace
}  // namespace sortcert::explain::test
