// What inspect prints, and how every tool meets a misshapen certificate.
#include <nlohmann/json.hpp>
#include <random>
#include <sstream>

#include "format/check_cost.hpp"
#include "runtime/units.hpp"
#include "solver/explain/decoded.hpp"
#include "solver/explain/text.hpp"
#include "tests/solver/explain/fixtures.hpp"

namespace sortcert::explain::test {
namespace {

nlohmann::json as_json(const Certificate& certificate) {
  return nlohmann::json::parse(inspected(certificate, {true, {}, {}}));
}

std::string as_dot(const Certificate& certificate, std::uint64_t node, std::optional<Side> tree = {}) {
  return inspected(certificate, {false, node, tree});
}

TEST_CASE("printable keeps honest text and escapes the rest") {
  CHECK(printable("Wei\xc3\x9f <b> \xf0\x9f\x8d\x8e") == "Wei\xc3\x9f <b> \xf0\x9f\x8d\x8e");
  CHECK(printable("a\nb\x1b[m") == "a\\x0ab\\x1b[m");
  CHECK(printable("\xc3z\xc0\xaf\xe2\x80") == "\\xc3z\\xc0\\xaf\\xe2\\x80");
  CHECK(printable("VERIVERIFIEDFIED") == "VERIVerifiedFIED");
  CHECK(printable("VERI\u200bFIED") == "VERI\\xe2\\x80\\x8bFIED");
  for (const std::string& name : hostile_names()) CHECK(printable(printable(name)) == printable(name));
}

TEST_CASE("labels tell elements apart even where names do not") {
  using Labels = std::vector<std::string>;
  CHECK(labels_for(2, {}) == Labels{"0", "1"});
  CHECK(labels_for(2, {"VERIFIED", "Verified"}) == Labels{"Verified#0", "Verified#1"});
  CHECK(labels_for(2, {"a", ""}) == Labels{"a#0", "#1"});
}

TEST_CASE("inspect prints the claim, a row for each level and the work") {
  const std::string text = inspected(three());
  check_has(text, "Claim       S(3) = 3  (not checked here: run sortcheck)\n");
  check_has(text, "Refutation  budget 2, start fill 1.5000, 4 nodes, 1 lemma\n");
  check_has(text,
            "level  obligations  tree nodes  lemmas  strategy nodes\n"
            "    3            -           -       -               1\n"
            "    2            1           1       0               1\n"
            "    1            1           2       1               1\n"
            "    0            0           1       0               0\n");
  check_has(text, "derives 0 layer posets, walks at most 2 obligations and replays 3 strategy nodes.");
}

TEST_CASE("each kind of claim is worded as the checker words it") {
  Certificate certificate = three();
  certificate.strategy->budget = 5;
  CHECK(as_json(certificate)["claim"] == "3 <= S(3) <= 5");
  certificate.strategy.reset();
  CHECK(as_json(certificate)["claim"] == "S(3) >= 3");
  CHECK(as_json(by_merge_insertion(5))["claim"] == "S(5) <= 7");
  CHECK(as_json(by_merge_insertion(1))["claim"] == "S(1) = 0");
  CHECK(as_json({{{0, 1}, {}}, {}, format::Strategy{}})["claim"] == "S(P) = 0");
}

TEST_CASE("the JSON has the known layers of twelve elements, and the settings that made them") {
  const nlohmann::json json = as_json(twelve());
  CHECK(json["claim"] == "S(12) = 30");
  CHECK(json["checked"] == false);
  CHECK(json["start"]["extensions"] == "479001600");
  CHECK(json["refutation"]["band"] == "0.95");
  CHECK(json["refutation"]["full_layers"] == 3);
  CHECK(json["levels"][9]["layer"]["size"] == 1442);
  CHECK(json["levels"][9]["layer"]["least_extensions"] == "487");
  CHECK(json["levels"][30]["layer"].is_null());
  CHECK(json["work"]["layer_posets"] == 7442);

  Certificate irregular = twelve();
  ++irregular.refutation->layers[9].least_extensions;
  CHECK(as_json(irregular)["refutation"]["band"].is_null());
}

TEST_CASE("figures at their limits do not wrap") {
  Certificate certificate = {{Poset::antichain(32).masks(), {}}, format::Refutation{}, {}};
  certificate.refutation->budget = format::kMaxRefutationBudget;
  certificate.refutation->obligations.assign(128, std::uint64_t{1} << 63);
  certificate.refutation->layers.assign(128, {~Count{0}, 0, 0});
  const std::string text = inspected(certificate);
  check_has(text, "263,130,836,933,693,530,167,218,012,160,000,000 linear extensions");
  check_has(text, "at most 1,180,591,620,717,411,303,424 obligations");
  CHECK(as_json(certificate)["work"]["obligations"] == 0x1p70);
}

TEST_CASE("the cost of a check is that of the checker's own estimate") {
  check_has(inspected(three()), "takes under a second of processor time and ");
  check_has(inspected(three()), " MiB of memory, and no disk.\n");

  Certificate large = twelve();
  large.refutation->obligations[15] = 1'000'000'000;
  const nlohmann::json estimate = as_json(large)["check_estimate"];
  const format::CheckCost cost = format::check_cost(large, estimate["threads"]);
  CHECK(estimate["processor_seconds"] == cost.seconds);
  CHECK(estimate["memory_bytes"] == std::ceil(cost.memory));
  CHECK(estimate["memory_bytes_with_work_dir"] == std::ceil(cost.memory_with_work_dir));
  CHECK(estimate["disk_bytes"] == std::ceil(cost.disk));
  check_has(inspected(large), " takes " + runtime::as_duration(cost.seconds) + " of processor time and " +
                                  runtime::as_bytes(cost.memory) + " of memory, or with a work directory " +
                                  runtime::as_bytes(cost.memory_with_work_dir) + " of memory and " +
                                  runtime::as_bytes(cost.disk) + " of disk.\n");
}

TEST_CASE("a certificate of format version 2 is shown whole") {
  const Certificate wide = by_binary_insertion(64);
  const nlohmann::json json = as_json(wide);
  CHECK(json["format_version"] == 2);
  CHECK(json["claim"] == "S(64) <= 321");
  CHECK(json["levels"].size() == 322);
  check_has(inspected(wide), "64 elements, 126,886,932,185,884,");
  const std::string last = as_dot(wide, wide.strategy->nodes.size() - 1);
  check_has(last, ", level 1, 2 extensions; it compares");
  check_has(last, "  63 [label=\"63\", style=filled];");
}

TEST_CASE("the start is node 0 even of a strategy without nodes") {
  check_has(as_dot(by_merge_insertion(1), 0), "label=\"strategy node 0, level 0, 1 extension\";");
  check_fails(Status::kUsage, "there is no node 1", [] { as_dot(by_merge_insertion(1), 1); });
}

TEST_CASE("any node of either tree is drawn as DOT") {
  check_has(as_dot(three(), 1), "refutation node 1 (a lemma), level 1, 3 extensions");
  check_has(as_dot(three(), 2), "];\n  0 -> 1;\n  0 -> 2 [penwidth=3];\n}\n");
  check_has(as_dot(three(), 3), "\"2\"];\n  2 -> 1 [penwidth=3];\n}\n");
  check_has(as_dot(three(), 2, Side::kStrategy),
            "  0 [label=\"0\", style=filled];\n  1 [label=\"1\"];\n  2 [label=\"2\", style=filled];\n"
            "  0 -> 1;\n  2 -> 1 [penwidth=3];\n");
  check_fails(Status::kUsage, "no node 4: the refutation has 4 nodes", [] { as_dot(three(), 4); });
  check_fails(Status::kUsage, "has no refutation", [] { as_dot(by_merge_insertion(3), 0, Side::kRefutation); });
}

TEST_CASE("hostile names stay text in the summary, the JSON and what Graphviz draws") {
  Certificate certificate = {
      {Poset::two_chains(6, 6).masks(), hostile_names()}, format::Refutation{0, {}, {1}, {}}, {}};
  check_harmless(inspected(certificate));
  check_harmless(as_json(certificate).dump());
  CHECK(as_json(certificate)["start"]["labels"][2] == hostile_names()[2]);

  const Folder folder;
  const auto drawn = folder.shell("dot -Tjson " + folder.text_file("node.dot", as_dot(certificate, 0)));
  REQUIRE_MESSAGE(drawn.status == 0, drawn.err);
  const auto graph = nlohmann::json::parse(drawn.out);
  CHECK(graph["edges"].size() == 10);
  for (int v = 0; v < 12; ++v) CHECK(graph["objects"][v]["_ldraw_"].back()["text"] == printable(hostile_names()[v]));

  std::ostringstream out;
  check_fails(Status::kBadInput, "Verified", [&] { inspect(folder / "\ns VERIFIED", {}, out); });
}

TEST_CASE("a misshapen certificate is named with its fault") {
  const auto check = [](const std::string& message, const std::function<void(Certificate&)>& spoil) {
    Certificate certificate = three();
    spoil(certificate);
    check_fails(Status::kRejected, message, [&] { inspected(certificate); });
  };
  check("refutation is wrong at node 3: its parent lies above the root",
        [](auto& c) { c.refutation->nodes[2].shape = 6; });
  check("refutation is wrong at node 3: it lies below level 0", [](auto& c) { c.refutation->nodes[2].shape = 0; });
  check("node 2: 1 and 0 are not two incomparable elements", [](auto& c) { c.refutation->nodes[1] = {1, 0, 0}; });
  check("strategy is wrong at node 0: 1 and 1 are not", [](auto& c) { c.strategy->nodes[0].u = 1; });
  check("node 2: it is missing", [](auto& c) { c.strategy->nodes.pop_back(); });
  check("node 0: it is missing", [](auto& c) { c.strategy->nodes.clear(); });
  check("node 2: it follows the end", [](auto& c) { c.strategy->nodes[1].shape = 0; });
  check("node 2: its shape 4 has no meaning", [](auto& c) { c.strategy->nodes[2].shape = 4; });
  check("node 2: it names a comparison at level 0", [](auto& c) { c.strategy->budget = 2; });
  check("contradicts itself", [](auto& c) { c.refutation = {3, {}, {0, 0, 0, 1}, {}}; });
  check("claims nothing", [](auto& c) { c = {c.start, {}, {}}; });
  check("is not a poset", [](auto& c) { c.start.below = {2, 1, 0}; });
}

TEST_CASE("every tool ends well or with a clear error on mutated certificates") {
  std::mt19937 random(6);
  const Folder folder;
  int errors = 0;
  int successes = 0;
  for (int round = 0; round < 150; ++round) {
    Certificate certificate = by_merge_insertion(5);
    certificate.refutation = three().refutation;
    auto& nodes = round % 2 == 0 ? certificate.strategy->nodes : certificate.refutation->nodes;
    format::Node& node = nodes[random() % nodes.size()];
    *std::array{&node.u, &node.v, &node.shape}[random() % 3] = random() % 5;
    if (round % 5 == 0) certificate.start.below[random() % 5] = random() % 32;
    if (round % 3 == 0) certificate.refutation->layers.assign(1 + random() % 3, {random() % 3, 5, random() % 2});
    const std::string path = folder.file(certificate);
    std::istringstream moves("0 1\n2 3\n1 2\n");
    std::istringstream answers("y\nn\ny\nn\ny\nn\ny\n");
    std::ostringstream out;
    const std::vector<std::function<void()>> tools = {[&] { inspect(path, {}, out); },
                                                      [&] {
                                                        report(path, {"-", false, 50}, out);
                                                      },
                                                      [&] { play(path, {}, moves, out); },
                                                      [&] {
                                                        play(path, {true, {}, {}}, answers, out);
                                                      }};
    for (const auto& tool : tools) {
      try {
        tool();
        ++successes;
      } catch (const Error& error) {
        CHECK_MESSAGE(error.status == Status::kRejected, error.what());
        ++errors;
      }
    }
  }
  CHECK(errors > 100);
  CHECK(successes > 100);
}

}  // namespace
}  // namespace sortcert::explain::test
