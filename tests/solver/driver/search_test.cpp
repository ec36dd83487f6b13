// What a search finds on its way, and that neither threads nor kernels change it.
#include <doctest/doctest.h>

#include <cstdio>
#include <fstream>
#include <numeric>
#include <sstream>

#include "solver/driver/exact.hpp"
#include "solver/kernels/kernels.hpp"
#include "tests/support/checked.hpp"
#include "tests/support/known.hpp"

namespace sortcert::test {
namespace {

// The certificate that the program writes. The kernels are chosen once to a process.
std::string written(const std::string& kernels, const std::string& arguments) {
  const std::string command = "SORTCERT_KERNELS=" + kernels + " '" BIN_DIR "/sortcert' prove -o - --quiet " + arguments;
  std::FILE* pipe = popen((command + " 2>/dev/null").c_str(), "r");
  REQUIRE(pipe != nullptr);
  std::string bytes;
  for (int byte = std::fgetc(pipe); byte != EOF; byte = std::fgetc(pipe)) bytes += static_cast<char>(byte);
  REQUIRE_MESSAGE(pclose(pipe) == 0, command);
  REQUIRE(!bytes.empty());
  return bytes;
}

std::string signature(const Proof& proof) {
  LevelFigures sum;
  for (const LevelFigures& level : proof.decisions.back().levels) {
    sum.layer += level.layer;
    sum.forward += level.forward;
    sum.lemmas += level.lemmas;
  }
  std::ostringstream text;
  text << "layers " << sum.layer << ", forward " << sum.forward;
  if (const auto& refutation = proof.certificate.refutation) {
    text << ", lemmas " << sum.lemmas << ", tree " << refutation->nodes.size() << ", obligations "
         << std::reduce(refutation->obligations.begin(), refutation->obligations.end());
  } else {
    text << ", strategy " << proof.certificate.strategy.value().nodes.size();
  }
  return text.str();
}

std::string signature(const Poset& start, const Options& options) { return signature(prove(start, options)); }

TEST_CASE("every layer of two backward searches" * doctest::test_suite("slow")) {
  const auto rows = table("layer-sizes.tsv");
  REQUIRE(rows.size() == 30 + 34);
  std::vector<format::Layer> layers;
  for (const auto& row : rows) {
    const int n = std::stoi(row[0]), budget = std::stoi(row[1]), level = std::stoi(row[4]);
    CAPTURE(n);
    CAPTURE(level);
    if (level == 0) {
      const Proof proof = prove(Poset::antichain(n), banded(budget, row[2], std::stoi(row[3])));
      CHECK(checked(proof.certificate) == statement(Poset::antichain(n), ">=", budget + 1));
      layers = proof.certificate.refutation.value().layers;
      REQUIRE(layers.size() == budget + 1);
    }
    CHECK(layers[level].least_extensions == std::stoull(row[5]));
    CHECK(layers[level].most_edges == std::stoul(row[6]));
    CHECK(layers[level].size == std::stoull(row[7]));
  }
}

// These figures are the solver's own. A speed-up must leave them alone; a change to what the search visits updates
// them, and says so in its commit.
TEST_CASE("signature of node counts") {
  CHECK(signature(Poset::antichain(12), banded(29, "0.95", 3)) ==
        "layers 7442, forward 237, lemmas 0, tree 0, obligations 237");
  CHECK(signature(Poset::antichain(12), searching(Search::kForward, 29)) ==
        "layers 0, forward 2358, lemmas 0, tree 0, obligations 2358");
  CHECK(signature(Poset::two_chains(7, 10), searching(Search::kForward, 15)) ==
        "layers 0, forward 11773, lemmas 36, tree 93, obligations 11658");
  SearchContext context(10, searching());
  Proof proof;
  proof.add(search_depth_first(context, Poset::antichain(10).with(0, 1), 21, Breadth::kAll, 1 << 16).value());
  CHECK(signature(proof) == "layers 0, forward 234, strategy 36");
}

// Its tree was chosen by one greedy pass after another, on one thread.
TEST_CASE("the archived proof for 13 elements is found again" * doctest::test_suite("slow")) {
  std::ifstream archived(SOURCE_DIR "/certificates/s13.cert", std::ios::binary);
  const std::string expected(std::istreambuf_iterator<char>(archived), {});
  CHECK((written(std::string(name(chosen_path())), "13 --band 0.9 --full-layers 5 --threads 3") == expected));
}

TEST_CASE("the same bytes on any thread count and any kernels" * doctest::test_suite("slow")) {
  for (const std::string arguments : {"12", "12 --comparisons 29 --search forward", "--merge 5 9", "--merge 7 10"}) {
    CAPTURE(arguments);
    const std::string first = written("portable", arguments + " --threads 1");
    for (const Path path : runnable_paths()) {
      const std::string kernels(name(path));
      for (const std::string threads : {"2", "5"}) {
        CAPTURE(kernels);
        CAPTURE(threads);
        CHECK((written(kernels, arguments + " --threads " + threads) == first));
      }
    }
  }
}

}  // namespace
}  // namespace sortcert::test
