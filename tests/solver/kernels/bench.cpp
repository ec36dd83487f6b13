// Times each kernel on each path that this processor runs, on posets from the busiest level of a real search.
//
//   bench_kernels [ELEMENTS LEVEL [PATH]]
#include <cstdio>
#include <ctime>
#include <string>

#include "solver/kernels/kernels.hpp"

namespace {

using namespace sortcert;  // NOLINT

constexpr std::size_t kBatch = 128;

// Follows default answers from the antichain while the fill stays under 0.83, keeping a sample of each level.
Keys sample(int elements, int level) {
  const auto kernels = make_kernels(elements);
  const Poset start = Poset::antichain(elements);
  Keys keys{key_words(elements), kernels->key_of(start)};
  const std::size_t most = elements <= 20 ? 8192 : 256;
  for (int at = counting_bound(start); at > level; --at) {
    std::vector<Move> moves;
    kernels->comparisons(keys.words, at, elements <= 18 ? (Count{1} << (at - 1)) / 100 * 83 : ~Count{0}, moves);
    std::erase_if(moves, [](const Move& move) { return move.heavy_in_scope; });
    Keys answers;
    kernels->forms(moves, Side::kHeavy, answers);
    answers.sort_unique();
    keys.words.clear();
    for (std::size_t i = 0; i < answers.size(); ++i) {
      if (hash(answers[i]) % answers.size() < most) keys.push_back(answers[i]);
    }
  }
  return keys;
}

// The best of several passes over the sample, in nanoseconds of processor time to a poset.
template <class Body>
double time_each(const Keys& keys, Body body) {
  double best = 1e18;
  for (int pass = 0; pass < 5; ++pass) {
    const std::clock_t began = std::clock();
    for (std::size_t i = 0; i < keys.size(); i += kBatch) body(keys.slice(i, std::min(keys.size(), i + kBatch)));
    best = std::min(best, static_cast<double>(std::clock() - began) * 1e9 / CLOCKS_PER_SEC);
  }
  return best / static_cast<double>(keys.size());
}

void bench(int elements, int level, const std::string& only) {
  const Keys keys = sample(elements, level);
  if (keys.empty()) return;
  for (const Path path : runnable_paths()) {
    if (!only.empty() && name(path) != only) continue;
    const auto kernels = make_kernels(elements, path);
    std::vector<Move> moves;
    Keys forms;
    const double table = time_each(keys, [&](auto some) { kernels->comparisons(some, level, 1, moves); });
    const double down_sets = static_cast<double>(kernels->down_sets()) / 5 / static_cast<double>(keys.size());
    const double with_forms = time_each(keys, [&](auto some) {
      kernels->comparisons(some, level, 1, moves);
      kernels->forms(moves, Side::kHeavy, forms);
    });
    const format::Layer claim{(Count{2} << level) / 100 * 70, 100, 0};
    const double back = time_each(keys, [&](auto some) { kernels->predecessors(some, level + 1, claim, 1, moves); });
    std::printf("%8d %5d %9.0f %8s %10.0f %10.0f %12.0f\n", elements, level, down_sets, name(path).data(), table,
                with_forms - table, back);
  }
}

}  // namespace

int main(int argc, char** argv) {
  std::printf("Nanoseconds a poset\nelements level down-sets     path      table       keys predecessors\n");
  if (argc > 2) {
    bench(std::stoi(argv[1]), std::stoi(argv[2]), argc > 3 ? argv[3] : "");
  } else {
    for (const auto& [elements, level] : {std::pair{14, 16}, {16, 20}, {17, 22}}) bench(elements, level, "");
  }
}
