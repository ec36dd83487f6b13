#include "checker/fast/rules/rules.hpp"

#include <random>

#include "tests/checker/fast/reference.hpp"

using namespace reference;
using format::Certificate;

namespace {

// Thresholds and edge bounds that keep to the scope rule, often with no slack.
Layers random_layers(int n, int top, std::mt19937& random) {
  std::vector<format::Layer> scopes(top + 1);
  scopes[top] = {random() % (1U << top), static_cast<std::uint32_t>(random() % 8), 0};
  for (int r = top - 1; r >= 0; --r) {
    const Count most = (scopes[r + 1].least_extensions + 1) / 2;
    scopes[r] = {random() % 4 == 0 ? most / 2 : most, scopes[r + 1].most_edges + 1, 0};
  }
  return {n, scopes};
}

std::vector<std::uint64_t> obligations_found(const Certificate& certificate) {
  struct Counter : Observer {
    void finished(const FinishedSet& set) override {
      if (set.kind == SetKind::kObligations) sizes.insert(sizes.begin(), set.size);
    }
    std::vector<std::uint64_t> sizes;
  } counter;
  verdict(certificate, {}, &counter);
  return counter.sizes;
}

std::string statement_for(const Known& row) {
  return (row.poset.pairs() == 0 ? "S(" + std::to_string(row.poset.n) + ") = " : "S(P) = ") + std::to_string(row.cost);
}

// The first proof for n elements that has lemmas.
Certificate with_lemmas(int n = 6) {
  for (const Known& row : all_posets()) {
    if (row.poset.n != n) continue;
    if (Certificate c = prove(row.poset); c.refutation && !c.refutation->nodes.empty()) return c;
  }
  throw std::logic_error("no poset needs a lemma");
}

const Certificate kThree{start_of(antichain(3)), format::Refutation{2, {}, {9, 9, 9}, {}},
                         format::Strategy{3, {{0, 1, 1}, {1, 2, 2}, {0, 2, 0}}}};

std::string verdict_after(Certificate certificate, const std::function<void(Certificate&)>& change) {
  change(certificate);
  return verdict(certificate);
}

using Offers = std::set<std::pair<Key, std::set<Key>>>;  // each with the classes that the layer must hold

// Applies a sweep's step to one poset.
Offers offers_of(const Sweep& sweep, const Poset& from) {
  Offers offered;
  const auto take = [&](const Poset& p, std::span<const Offer> offers) {
    for (const Offer& offer : offers) {
      std::set<Key> needed;
      if (offer.on_member.in_layer) needed.insert(key_of(offer.member.of(p)));
      if (offer.on_other.in_layer) needed.insert(key_of(offer.other.of(p)));
      offered.emplace(key_of(offer.member.of(p)), needed);
    }
  };
  Memory memory(1U << 30, 0);
  Counters counters(&memory);
  Worker worker{.counters = counters, .offer = take};
  sweep.step(from, worker);
  return offered;
}

// Binary insertion of the elements from x on. x has one of the places `first` to `last` in the chain so far.
void insert(int n, int x, int first, int last, std::vector<format::Node>& nodes) {
  if (first == last) {
    if (first == x && x + 1 < n) insert(n, x + 1, 0, x + 1, nodes);  // this leaf is a deepest one
    return;
  }
  const int middle = (first + last + 1) / 2;
  const std::size_t index = nodes.size();
  nodes.push_back({static_cast<std::uint8_t>(x), static_cast<std::uint8_t>(middle - 1), 0});
  for (const int child : {1, 2}) {
    const std::size_t before = nodes.size();
    insert(n, x, child == 1 ? first : middle, child == 1 ? middle - 1 : last, nodes);
    if (nodes.size() > before) nodes[index].shape += child;
  }
}

// The outcomes of one poset's comparisons, counted exactly.
struct Outcomes {
  struct Outcome {
    Key key;
    Count extensions;
    int pairs;
  };
  Poset p;
  std::vector<std::array<Outcome, 2>> all;

  explicit Outcomes(const Poset& given) : p(poset_of(key_of(given).data(), given.n)) {
    Memory memory(1U << 30, 0);
    Counters counters(&memory);
    const auto outcome = [&](const Poset& q) {
      const Key key = key_of(q);
      return Outcome{key, counters.exact.extensions(poset_of(key.data(), q.n)), q.pairs()};
    };
    for (const auto& [u, v] : comparisons_of(p)) all.push_back({outcome(p.with(u, v)), outcome(p.with(v, u))});
  }

  // Holds the offers at level r, with threshold t if any, against the definition of the default answers.
  void check_offers(int r, std::optional<Count> t = {}) const {
    Offers expected;
    for (const auto& [a, b] : all) {
      if (std::max(a.extensions, b.extensions) > Count{1} << r) continue;
      std::set<Key> in_scope;
      if (t && a.extensions >= *t) in_scope.insert(a.key);
      if (t && b.extensions >= *t) in_scope.insert(b.key);
      const std::pair a_rank(a.extensions, -a.pairs), b_rank(b.extensions, -b.pairs);
      if (a_rank >= b_rank) expected.emplace(a.key, in_scope);
      if (b_rank >= a_rank) expected.emplace(b.key, in_scope);
    }
    const std::vector<format::Layer> layers(t ? r + 1 : 0, {t.value_or(0), UINT32_MAX, 0});
    const Refutation proof{r + 1, layers, std::vector<std::uint64_t>(r + 2), {}};
    CHECK_MESSAGE((offers_of(obligation_sweep(proof, r), p) == expected), p.text(), " at level ", r);
  }
};

}  // namespace

TEST_CASE("the cost of every poset of up to seven elements is verified, with exactly the obligations defined") {
  std::mt19937 random(4);
  std::vector<std::vector<Layers>> settings(8);
  for (int n = 1; n <= 7; ++n) settings[n] = {{n, {}}, random_layers(n, 4, random), random_layers(n, 7, random)};
  for (const Known& row : all_posets()) {
    const bool counting_settles = row.cost == 0 || row.extensions > 1U << (row.cost - 1);
    for (const Layers& layers : settings[row.poset.n]) {
      if (counting_settles && !layers.claims.empty()) continue;
      const Certificate certificate = prove(row.poset, layers);
      CHECK(verdict(certificate) == statement_for(row));
      if (!counting_settles) CHECK(obligations_found(certificate) == certificate.refutation->obligations);
    }
  }
}

TEST_CASE("a bound that is one too strong is rejected") {
  std::mt19937 random(5);
  const Layers none(6, {}), some = random_layers(6, 6, random);
  for (const Known& row : all_posets()) {
    if (row.poset.n != 6) continue;
    for (const Layers* layers : {&none, &some}) {
      CHECK_HAS(verdict({start_of(row.poset), refute(row.poset, row.cost, *layers), {}}), "1 obligation rule");
    }
    Certificate certificate = prove(row.poset);
    certificate.refutation.reset();
    if (certificate.strategy->budget-- > 0) CHECK_HAS(verdict(certificate), "1 strategy rule");
  }
}

TEST_CASE("layers are those of the definition, whatever the scopes") {
  std::mt19937 random(6);
  for (int i = 0; i < 40; ++i) {
    const int n = 2 + i % 5, top = n == 2 ? 0 : 2 * n - 4;
    const Layers layers = random_layers(n, top, random);
    const Certificate certificate{start_of(antichain(n)), refute(antichain(n), top, layers), {}};
    CHECK(verdict(certificate) == "S(" + std::to_string(n) + ") >= " + std::to_string(top + 1));
  }
}

TEST_CASE("layers have the published sizes") {
  CHECK(verdict(published_layers(12)) == "S(12) >= 29");
  CHECK(verdict(published_layers(13), {.threads = 3}) == "S(13) >= 33");
  format::Refutation full{5, {}, {0, 0, 0, 0, 0, 1}, {}};
  for (const std::uint64_t size : {1, 9, 72, 430, 2297, 11185}) {
    full.layers.push_back({1, static_cast<std::uint32_t>(45 - full.layers.size()), size});
  }
  CHECK(verdict({start_of(antichain(16)), full, {}}) == "S(16) >= 6");
}

TEST_CASE("a proof holds at every width, with chains below and above its start") {
  for (const int first : {6, 7}) {
    Certificate certificate = with_lemmas(first);
    const std::string statement = verdict(certificate);
    for (int n = first + 2; n <= 32; n += 2) {
      auto& below = certificate.start.below;
      for (std::uint64_t& mask : below) mask |= bit(n - 2);
      below.insert(below.end(), {0, first_elements(n - 1)});
      certificate.refutation->layers.clear();
      CHECK(obligations_found(certificate) == certificate.refutation->obligations);
      // Sortable in one: the chain, or one pair of neighbours in it set free; duals count once.
      certificate.refutation->layers = {{1, 99, 1}, {1, 98, 1 + n / 2U}};
      CHECK(verdict(certificate) == statement);
    }
  }
}

TEST_CASE("counting settles exactly the budgets below log2 n!, past 2^64 too") {
  for (const auto& [n, budget] : {std::pair{2, 0}, {12, 28}, {13, 32}, {20, 61}, {21, 65}, {28, 97}, {32, 117}}) {
    for (const int tried : {budget, budget + 1, 127}) {
      format::Refutation proof{tried, {}, std::vector<std::uint64_t>(tried + 1), {}};
      proof.obligations.back() = 1;
      const std::string result = verdict({start_of(antichain(n)), proof, {}});
      CHECK_HAS(result, tried == budget ? ") >= " + std::to_string(budget + 1) : " rule, level ");
    }
  }
}

TEST_CASE("a start that counting closes is not expanded") {
  format::Refutation proof{31, {}, std::vector<std::uint64_t>(32), {}};
  proof.obligations.back() = 1;
  CHECK(verdict({start_of(antichain(13)), proof, {}}) == "S(13) >= 32");
}

TEST_CASE("statements") {
  CHECK(verdict(kThree) == "S(3) = 3");
  CHECK(verdict_after(kThree, [](auto& c) { c.strategy.reset(); }) == "S(3) >= 3");
  CHECK(verdict_after(kThree, [](auto& c) { c.refutation.reset(); }) == "S(3) <= 3");
  CHECK(verdict_after(kThree, [](auto& c) { c.strategy->budget = 127; }) == "3 <= S(3) <= 127");
  CHECK(verdict({{{0}, {}}, {}, format::Strategy{}}) == "S(1) = 0");
  CHECK(verdict({{{0, 1}, {}}, {}, format::Strategy{2, {}}}) == "S(P) <= 2");
  CHECK(verdict({{{0}, {}}, {}, {}}) == "1 statement rule: there is no refutation or strategy");
  CHECK_HAS(verdict_after(kThree, [](auto& c) { c.strategy->budget = 2; }), "1 statement rule: 3 <= S(3) <= 2 is a");
}

TEST_CASE("start rule") {
  const auto with_start = [](std::vector<std::uint64_t> below) {
    return verdict({{std::move(below), {}}, {}, kThree.strategy});
  };
  CHECK(with_start({0, 2, 0}) == "1 start rule: element 1 lies below itself");
  CHECK(with_start({0, 1, 2}) == "1 start rule: 0<1 and 1<2, but not 0<2");
  CHECK(with_start({2, 1, 0}) == "1 start rule: 0<1 and 1<0, but not 0<0");
}

TEST_CASE("scope rule and layer rule") {
  const auto with_layers = [](const std::vector<format::Layer>& layers) {
    return verdict_after(kThree, [&](auto& c) { c.refutation->layers = layers; });
  };
  const Count most = ~Count{0};
  CHECK(with_layers({{2, 9, 0}, {3, 8, 0}}) == "S(3) = 3");
  CHECK(with_layers({{most / 2 + 1, UINT32_MAX, 0}, {most, UINT32_MAX - 1, 0}}) == "S(3) = 3");
  CHECK(with_layers({{2, 9, 0}, {2, 8, 0}}) == "1 scope rule, level 1: threshold 2 is too low for 2 below");
  CHECK_HAS(with_layers({{1, 9, 1}, {1, 8, 2}, {0, 7, 0}}), "1 scope rule, level 2: threshold 0");
  CHECK_HAS(with_layers({{most / 2 + 2, 9, 0}, {most, 8, 0}}), "1 scope rule, level 1: threshold");
  CHECK(with_layers({{1, 9, 1}, {1, 9, 2}}) == "1 scope rule, level 1: edge bound 9 is too high for 9 below");
  CHECK_HAS(with_layers({{1, 0, 1}, {1, UINT32_MAX, 2}}), "1 scope rule, level 1: edge bound");
  CHECK(with_layers({{1, 9, 1}, {1, 8, 2}}) == "S(3) = 3");
  CHECK(with_layers({{1, 9, 1}, {1, 8, 1}}) == "1 layer rule, level 1: the layer has more classes than the 1 claimed");
  CHECK(with_layers({{1, 9, 1}, {1, 8, 3}}) == "1 layer rule, level 1: the layer has 2 classes, not 3");
  CHECK(with_layers({{1, 9, UINT64_MAX}}) ==
        "1 layer rule, level 0: the layer has 1 classes, not 18446744073709551615");
  CHECK_HAS(with_layers({{1, 9, 0}}), "1 layer rule, level 0: the layer has more");
}

TEST_CASE("tree rule, and lemmas that are false, closed or repeated") {
  const auto with_nodes = [](const std::vector<format::Node>& nodes, std::uint64_t bound = 9) {
    return verdict_after(kThree, [&](auto& c) {
      c.refutation->nodes = nodes;
      c.refutation->obligations[1] = bound;
    });
  };
  CHECK(with_nodes({{0, 1, 2}}) == "1 tree rule, node 0: its parent would lie above the root");
  CHECK(with_nodes({{0, 1, 0}, {0, 2, 255}}) == "1 tree rule, node 1: its parent would lie above the root");
  CHECK(with_nodes({{0, 1, 0}, {0, 2, 0}, {1, 2, 0}}) == "1 tree rule, node 2: it would lie below level 0");
  CHECK(with_nodes({{1, 1, 0}}) == "1 tree rule, node 0, level 2, poset {}: 1:1 is not a comparison");
  CHECK(with_nodes({{0, 1, 0}, {0, 1, 0}}) == "1 tree rule, node 1, level 1, poset {0<1}: 0:1 is not a comparison");
  CHECK_HAS(with_nodes({{0, 1, 0}, {1, 0, 0}}), "1:0 is not a comparison");
  CHECK(with_nodes({{0, 1, 0}, {1, 2, 0}}) == "S(3) = 3");
  CHECK(with_nodes({{0, 1, 0}, {1, 2, 1}}) == "1 obligation rule, level 0, poset {0<1 1<2}: the obligation is a chain");
  CHECK(with_nodes({{0, 1, 1}, {2, 0, 3}}, 1) == "S(3) = 3");
  CHECK(with_nodes({{0, 1, 1}}, 0) == "1 bound rule, level 1: there are more obligations than the 0 declared");
}

TEST_CASE("obligation rule and bound rule") {
  CHECK(verdict({start_of(antichain(2)), format::Refutation{1, {}, {9, 9}, {}}, {}}) ==
        "1 obligation rule, level 1, poset {}: comparing 0:1 sorts it");
  CHECK_HAS(verdict({{{0}, {}}, format::Refutation{0, {}, {9}, {}}, {}}),
            "level 0, poset {}: the obligation is a chain");
  CHECK_HAS(verdict_after(with_lemmas(),
                          [](auto& c) {
                            c.refutation->nodes.clear();
                            std::ranges::fill(c.refutation->obligations, UINT64_MAX);
                          }),
            "1 obligation rule");
  for (int r = 0; r <= with_lemmas().refutation->budget; ++r) {
    Certificate certificate = with_lemmas();
    if (certificate.refutation->obligations[r]-- == 0) continue;
    CHECK_HAS(verdict(certificate), "1 bound rule, level " + std::to_string(r) + ":");
  }
}

TEST_CASE("ties are settled as defined, where the counts are too large for a double") {
  int ties = 0;  // between two classes
  for (const Known& row : all_posets()) {
    if (row.poset.n != 6) continue;
    const auto is_tie = [&](std::pair<int, int> pair) {
      const Known *a = known(row.poset.with(pair.first, pair.second)),
                  *b = known(row.poset.with(pair.second, pair.first));
      return a != b && a->extensions == b->extensions;
    };
    if (std::ranges::none_of(comparisons_of(row.poset), is_tie)) continue;
    Outcomes(Poset::from_below(22 + ties++ % 11, row.poset.below)).check_offers(126);  // with free elements
  }
  CHECK(ties == 20);
}

TEST_CASE("a comparison of twins makes one offer, which asks nothing of the other outcome") {
  for (const int n : {4, 30}) {  // exact counts, and estimates
    const Refutation proof{
        127, std::vector<format::Layer>(127, {1, UINT32_MAX, 0}), std::vector<std::uint64_t>(128), {}};
    std::vector<Offer> made;
    Memory memory(1U << 30, 0);
    Counters counters(&memory);
    const auto take = [&](const Poset& /*p*/, std::span<const Offer> offers) {
      made.assign(offers.begin(), offers.end());
    };
    Worker worker{.counters = counters, .offer = take};
    obligation_sweep(proof, 126).step(antichain(n), worker);
    REQUIRE(made.size() == 1);
    CHECK((made[0].on_member.in_layer && made[0].on_member.no_seed));
    CHECK_FALSE(made[0].on_other.any());
  }
}

TEST_CASE("counts at and next to a threshold are in scope as defined, where they are too large for a double") {
  std::mt19937 random(8);
  for (const int n : {25, 28, 32}) {
    Poset p = antichain(n);
    for (int v = 1; v < 18; ++v) p = p.with(static_cast<int>(random() % std::min(v, 6)), v);
    const Outcomes outcomes(p);
    for (int i = 0; i < 3; ++i) {
      for (const auto& outcome : outcomes.all[random() % outcomes.all.size()]) {
        CHECK(outcome.extensions > UINT64_MAX);
        for (const Count t : {outcome.extensions, outcome.extensions + 1}) outcomes.check_offers(126, t);
      }
    }
  }
}

TEST_CASE("counts at and next to 2^r are closed as defined") {
  int powers = 0;
  for (const Known& row : all_posets()) {
    if (row.poset.n == 6 && row.extensions > 2) {
      const Outcomes outcomes(row.poset);
      for (int r = std::bit_width(row.extensions - 1) - 1, last = r + 1; r <= last; ++r) outcomes.check_offers(r);
    }
    if (row.poset.n != 7 || row.extensions < 64 || !std::has_single_bit(row.extensions)) continue;
    Row below{};  // four copies, one above another, each with a free element: (8 e)^4 extensions
    for (int v = 0; v < 32; ++v) below[v] = row.poset.below[v % 8] << v / 8 * 8 | first_elements(v / 8 * 8);
    Outcomes(Poset::from_below(32, below)).check_offers(4 * std::countr_zero(8 * row.extensions) - 1);
    ++powers;
  }
  CHECK(powers > 3);
}

TEST_CASE("counts that miss 2^r by less than the margin are closed as defined") {
  // Two posets of 15 elements and a free pair, one above another. The pair's outcomes have the product of their counts.
  const auto stacked = [](const Row& lower, const Row& upper) {
    Row below = lower;
    for (int v = 0; v < 15; ++v) below[15 + v] = upper[v] << 15 | first_elements(15);
    below[30] = below[31] = first_elements(30);
    return Outcomes(Poset::from_below(32, below));
  };
  const auto has = [](const Outcomes& outcomes, Count extensions) {
    return std::ranges::any_of(outcomes.all, [&](const auto& both) { return both[0].extensions == extensions; });
  };
  const Outcomes over = stacked({0, 0, 2, 0, 0, 0, 0, 2, 9, 0, 64, 624, 1219, 329, 265},
                                {0, 0, 0, 2, 0, 17, 18, 0, 0, 0, 5, 4, 1157, 0, 14213});
  const Outcomes under = stacked({0, 0, 0, 0, 0, 12, 45, 0, 130, 128, 16, 46, 0, 0, 402},
                                 {0, 0, 0, 0, 0, 0, 8, 20, 0, 0, 257, 512, 256, 4388, 17});
  CHECK(has(over, (Count{1} << 58) + 6510656));
  CHECK(has(under, (Count{1} << 61) - 10360352));
  over.check_offers(58);
  under.check_offers(61);
}

TEST_CASE("an estimate within the margin of 2^r is a close call, on either side") {
  for (const int r : {53, 64, 117}) {
    const Count limit = Count{1} << r, margin = limit >> 30;
    const Refutation proof{r, std::vector<format::Layer>(r), {}, {}};  // its layers end just below r
    const auto is_close = [&](Count most) {
      return is_close_call(proof, r, antichain(2), 0, 1, {most, limit / 2}, margin);
    };
    for (const Count most : {limit - margin + 1, limit, limit + 1, limit + margin - 1}) CHECK(is_close(most));
    for (const Count most : {limit - margin, limit + margin, 2 * limit}) CHECK_FALSE(is_close(most));
  }
}

TEST_CASE("strategy rule") {
  const auto with_nodes = [](const std::vector<format::Node>& nodes, int budget = 3) {
    return verdict({kThree.start, {}, format::Strategy{budget, nodes}});
  };
  const std::string rule = "1 strategy rule, node ";
  CHECK(with_nodes({}) == rule + "0, level 3, poset {}: the node is missing");
  CHECK(with_nodes({{0, 1, 3}, {1, 2, 2}, {0, 2, 0}}) == rule + "3, level 2, poset {1<0}: the node is missing");
  CHECK(with_nodes({{0, 1, 1}, {1, 2, 2}, {0, 2, 0}, {0, 2, 0}}) == rule + "3: it follows the end of the tree");
  CHECK(with_nodes(kThree.strategy->nodes, 2) == rule + "2, level 0, poset {0<1 2<1}: no comparison remains");
  CHECK(with_nodes({{0, 1, 5}, {1, 2, 2}, {0, 2, 0}}) == rule + "0, level 3, poset {}: there is no shape 5");
  CHECK(with_nodes({{0, 1, 1}, {1, 0, 0}}) == rule + "1, level 2, poset {0<1}: 1:0 is not a comparison");
  CHECK_HAS(with_nodes({{2, 2, 0}}), "2:2 is not a comparison");
  CHECK_HAS(with_nodes({{0, 1, 1}, {1, 2, 0}}), rule + "1, level 2, poset {0<1}: the outcome 2<1 is no chain");
  CHECK(with_nodes({{0, 1, 2}, {0, 2, 2}, {1, 2, 0}}) == "S(3) <= 3");  // the node that is referred to comes later
  CHECK_HAS(verdict({{{0, 1}, {}}, {}, format::Strategy{1, {{0, 1, 0}}}}), "0:1 is not a comparison");
}

TEST_CASE("a leaf may not refer to a node at its own level") {
  // Inserting into a chain of four takes three. The outcome 2<4 of node 1 is the dual of node 2, also at level 1.
  const format::Start longer{{0, 1, 3, 7, 0}, {}};
  CHECK_HAS(verdict({longer, {}, format::Strategy{2, {{1, 4, 3}, {2, 4, 0}, {0, 4, 0}}}}),
            "node 1, level 1, poset {0<1 1<2 2<3 1<4}: the outcome 2<4 is no chain");
}

TEST_CASE("a predecessor is listed where the bound on its sibling is exact, and ties with P") {
  // Swapping 0 .. 4 with 5 .. 9 makes 2:7 a tie. No extension has both 8 before 0 and 9 before 1, so dropping 0<8 from
  // P adds nothing to what dropping 1<9 gains.
  Poset q = antichain(10);
  for (const int half : {0, 5}) {
    for (const auto& [u, v] : {std::pair{0, 2}, {1, 2}, {2, 3}, {2, 4}, {0, 9}, {1, 8}}) {
      q = q.with(u + half, (v + half) % 10);
    }
  }
  const Refutation proof{1, {{~Count{0}, 0, 0}, {1, 99, 0}}, {}, {}};  // no sibling is in scope
  CHECK(offers_of(layer_sweep(proof, 1), poset_of(key_of(q.with(2, 7)).data(), 10)).contains({key_of(q), {}}));
}

TEST_CASE("strategies hold on both sides of 32 elements and up to 64, with exactly their budgets") {
  for (const auto& [n, cost] : {std::pair{31, 124}, {32, 129}, {33, 135}, {63, 315}, {64, 321}}) {
    Certificate certificate{{std::vector<std::uint64_t>(n), {}}, {}, format::Strategy{cost, {}}};
    insert(n, 1, 0, 1, certificate.strategy->nodes);
    CHECK(verdict(certificate) == fmt::format("S({}) <= {}", n, cost));
    CHECK_HAS(verdict_after(certificate, [](auto& c) { --c.strategy->budget; }), "no comparison remains");
    CHECK_HAS(verdict_after(certificate, [](auto& c) { --c.strategy->nodes.back().v; }), "1 strategy rule");
    certificate.start.below.front() = std::uint64_t{1} << (n - 1);
    certificate.start.below.back() = std::uint64_t{1} << (n - 2);
    CHECK(verdict(certificate) == fmt::format("1 start rule: {0}<{1} and {1}<0, but not {0}<0", n - 2, n - 1));
  }
}

TEST_CASE("a strategy may be 1,023 comparisons deep") {
  // The start is a chain of 5, and each further element is compared with the chain from its foot: 5 + 6 + ... + 45 =
  // 1,025 comparisons, less two, since element 5 is known to lie above 0 and 1.
  Certificate certificate{{{0, 1, 3, 7, 15, 3}, {}}, {}, format::Strategy{1023, {}}};
  certificate.start.below.resize(46);
  for (std::uint8_t x = 5; x < 46; ++x) {
    for (std::uint8_t y = x == 5 ? 2 : 0; y < x; ++y) certificate.strategy->nodes.push_back({y, x, 1});
  }
  certificate.strategy->nodes.back().shape = 0;
  CHECK(verdict(certificate) == "S(P) <= 1023");
  CHECK_HAS(verdict_after(certificate, [](auto& c) { --c.strategy->budget; }), "node 1022, level 0");
}
