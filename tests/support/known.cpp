#include "tests/support/known.hpp"

#include <fstream>
#include <iterator>
#include <sstream>
#include <stdexcept>

namespace sortcert::test {
namespace {

Poset from_digraph6(const std::string& text) {
  const int size = text.at(1) - 63;
  return generated(size, [&](int u, int v) {
    const int place = u * size + v;
    return ((text.at(2 + place / 6) - 63) >> (5 - place % 6) & 1) != 0;
  });
}

}  // namespace

std::vector<std::vector<std::string>> table(const std::string& name) {
  std::ifstream file(SOURCE_DIR "/tests/data/" + name);
  std::string line;
  if (!std::getline(file, line)) throw std::runtime_error("cannot read " + name);
  std::vector<std::vector<std::string>> rows;
  while (std::getline(file, line)) {
    std::istringstream cells(line);
    rows.emplace_back(std::istream_iterator<std::string>(cells), std::istream_iterator<std::string>());
  }
  return rows;
}

const std::vector<KnownPoset>& small_posets() {
  static const std::vector<KnownPoset> posets = [] {
    std::vector<KnownPoset> all;
    for (const auto& row : table("poset-costs.tsv")) {
      all.push_back({row.at(0), from_digraph6(row.at(0)), std::stoull(row.at(1)), std::stoi(row.at(2))});
    }
    if (all.size() != 2450) throw std::runtime_error("poset-costs.tsv is not whole");
    return all;
  }();
  return posets;
}

Poset random_poset(int size, int outcomes, std::mt19937& random) {
  Poset poset = Poset::antichain(size);
  while (outcomes > 0 && !poset.is_chain()) {
    const int u = static_cast<int>(random() % size);
    const int v = static_cast<int>(random() % size);
    if (!poset.is_comparison(u, v)) continue;
    poset = poset.with(u, v);
    --outcomes;
  }
  return poset;
}

Poset relabelled(const Poset& poset, std::mt19937& random) {
  std::vector<int> old;
  for (int x = 0; x < poset.size; ++x) old.insert(old.begin() + static_cast<int>(random() % (x + 1)), x);
  return generated(poset.size, [&](int u, int v) { return poset.less(old[u], old[v]); });
}

}  // namespace sortcert::test
