#include "format/check_cost.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

namespace sortcert::format {
namespace {

constexpr std::uint64_t kMebibyte = 1 << 20;
constexpr std::uint64_t kProgramBytes = 10 * kMebibyte;
constexpr std::uint64_t kThreadBytes = kMebibyte / 2;  // its stack and its batches
constexpr std::uint64_t kMpiBytes = 12 * kMebibyte;
constexpr std::uint64_t kParcelBytes = 2 * kMebibyte;  // for each thread: the offers that it sends and receives
constexpr std::uint64_t kQueueBytes = 384;             // for each thread and rank

// In multiples of the keys that they hold.
constexpr double kLookUpTable = 1.6;
constexpr double kGrowingTable = 3.7;  // just after it has doubled, and while it is emptied into a list
constexpr double kGrowingList = 2;
constexpr double kSpillRoom = 0.5;  // less would work, but slowly
constexpr double kSpillFile = 4;

constexpr double kFilterBytes = 2;              // for each class
constexpr double kBatchBytes = 12 * kMebibyte;  // for each thread: offers that wait for other ranks to reply
constexpr double kDownSetBytes = 700;           // in a count, with the room that its arrays have to grow
constexpr double kSubsetBytes = 18;             // in the tables for siblings,
constexpr int kMostElementsInTables = 20;       // which larger posets do without
constexpr double kStrategyNodeBytes = 120;      // besides its key
constexpr double kUnevenShare = 1.1;            // of the fullest rank

double key_bytes(int n) {
  const int words = n * (n - 1) / 2 / 64 + 1;
  return 8.0 * words;
}

// The down-sets that one count lists. Disjoint pairs have 2^(n/2), and k unrelated inner elements have 2^k.
double down_sets(const Start& start) {
  std::uint64_t not_maximal = 0;
  for (const std::uint64_t below : start.below) not_maximal |= below;
  std::map<int, int> alike;  // elements with equally many below them are unrelated
  int widest = static_cast<int>(start.below.size()) / 2;
  for (std::size_t v = 0; v < start.below.size(); ++v) {
    if (start.below[v] == 0 || (not_maximal >> v & 1) == 0) continue;
    const int others = alike[std::popcount(start.below[v])]++;
    widest = std::max(widest, others + 1);
  }
  return std::exp2(widest);
}

// The rates are fitted to the logs in certificates/, for 13 to 28 elements.
void add_times(const Refutation& proof, const Start& start, CheckCost& cost) {
  const auto n = static_cast<double>(start.below.size());
  const double per_obligation = 25e-9 * n * n + 10e-9 * down_sets(start);
  const double per_class = n <= kMostElementsInTables ? 60e-9 * n * n : 10 * per_obligation;
  const auto classes = [&](int r) { return r < 0 ? 0 : static_cast<double>(proof.layers[r].size); };
  for (int r = 0; r < std::ssize(proof.layers); ++r) {
    // Where the layers shrink, each class is dearer by about the rate at which they do.
    cost.layer_seconds.push_back(per_class * (classes(r - 1) > 0 ? std::max(classes(r - 1), classes(r - 2)) : 0));
    cost.seconds += cost.layer_seconds.back();
  }
  for (int r = 0; r <= proof.budget; ++r) {
    const double above = r < proof.budget ? static_cast<double>(proof.obligations[r + 1]) : 0;
    cost.obligation_seconds.push_back(per_obligation * (above + static_cast<double>(proof.obligations[r])) / 2);
    cost.seconds += cost.obligation_seconds.back();
  }
}

// Repeats included. A tree that is no tree gets some answer.
std::vector<double> lemmas_by_level(const Refutation& proof) {
  std::vector<double> lemmas(proof.budget + 1);
  int r = proof.budget;
  for (const Node& node : proof.nodes) {
    r = std::clamp(r + node.shape / 2 - 1, 0, proof.budget);
    lemmas[r] += node.shape % 2;
  }
  return lemmas;
}

// The classes that play a part in deriving one set.
struct Step {
  double kept = 0;    // in the lists that this step or a later one reads
  double layer = 0;   // in the layer that is looked up
  double lemmas = 0;  // of this level
  double target = 0;
};

std::vector<Step> steps_of(const Refutation& proof, const std::vector<double>& lemmas) {
  std::vector<Step> steps;
  double layers = 0;
  double previous = 0;
  for (const Layer& layer : proof.layers) {
    steps.push_back({.kept = layers, .layer = previous, .target = static_cast<double>(layer.size)});
    previous = steps.back().target;
    layers += previous;
  }
  previous = 0;
  for (int r = proof.budget; r >= 0; --r) {
    const double layer = r < std::ssize(proof.layers) ? static_cast<double>(proof.layers[r].size) : 0;
    const auto target = static_cast<double>(proof.obligations[r]);
    steps.push_back({.kept = layers + previous, .layer = layer, .lemmas = lemmas[r], .target = target});
    previous = target;
    layers -= layer;
  }
  return steps;
}

void add_space(const Refutation& proof, const Start& start, int threads, int ranks, CheckCost& cost) {
  const int n = static_cast<int>(start.below.size());
  const std::vector<double> lemmas = lemmas_by_level(proof);
  const double own_key = key_bytes(n) * (ranks > 1 ? kUnevenShare / ranks : 1);

  double in_memory = 0;
  double on_disk = 0;
  for (const Step& step : steps_of(proof, lemmas)) {
    const double looked_up = (kLookUpTable * own_key + kFilterBytes / ranks) * (step.layer + step.lemmas);
    const double seeded = kGrowingTable * std::min(step.lemmas, step.target);
    in_memory = std::max(in_memory, looked_up + own_key * (step.kept + kGrowingTable * step.target));
    on_disk = std::max(on_disk, looked_up + own_key * std::max(seeded, kSpillRoom * step.target));
    cost.disk = std::max(cost.disk, key_bytes(n) * (step.kept + kSpillFile * step.target));
  }

  const bool has_tables = !proof.layers.empty() && n <= kMostElementsInTables;
  const double counting = kDownSetBytes * down_sets(start) + (has_tables ? kSubsetBytes * std::exp2(n) : 0);
  double always = threads * (counting + kThreadBytes + (ranks > 1 ? kBatchBytes : 0));
  for (const double count : lemmas) always += kGrowingList * own_key * count;
  cost.memory = always + in_memory;
  cost.memory_with_work_dir = always + on_disk;
}

}  // namespace

std::uint64_t check_overhead(const Certificate& certificate, int threads, int ranks) {
  std::uint64_t bytes = kProgramBytes + threads * kThreadBytes;
  if (ranks > 1) bytes += kMpiBytes + threads * (kParcelBytes + ranks * kQueueBytes);
  if (certificate.refutation) bytes += sizeof(Node) * certificate.refutation->nodes.size();
  if (certificate.strategy) bytes += sizeof(Node) * certificate.strategy->nodes.size();
  return bytes;
}

CheckCost check_cost(const Certificate& certificate, int threads, int ranks) {
  const int n = static_cast<int>(certificate.start.below.size());
  CheckCost cost;
  if (const auto& proof = certificate.refutation) {
    add_times(*proof, certificate.start, cost);
    add_space(*proof, certificate.start, threads, ranks, cost);
    cost.seconds += 3e-9 * n * n * static_cast<double>(proof->nodes.size());
  }
  const double nodes = certificate.strategy ? static_cast<double>(certificate.strategy->nodes.size()) : 0;
  cost.seconds += 30e-9 * n * n * nodes;

  // The strategy's memory is free again before the refutation is checked.
  const double strategy = kMebibyte + kGrowingList * (kStrategyNodeBytes + key_bytes(n)) * nodes;
  const auto overhead = static_cast<double>(check_overhead(certificate, threads, ranks));
  cost.memory = overhead + std::max(cost.memory, strategy);
  cost.memory_with_work_dir = overhead + std::max(cost.memory_with_work_dir, strategy);
  return cost;
}

}  // namespace sortcert::format
