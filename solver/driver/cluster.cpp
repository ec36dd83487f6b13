// The rates were measured by scripts/bench-mpi at n = 15, on one machine. The network is taken to keep up.
#include "solver/driver/cluster.hpp"

#include <algorithm>

#include "format/check_cost.hpp"

namespace sortcert {
namespace {

struct Rates {
  double serial_share;  // of a node's work
  double remote_cost;   // the share that is added when nearly every look-up and record must travel
  // Sent in that case, for a poset of a layer or of the sweep. The sum is measured, and its split is from the design.
  double keys;
  double other_bytes;
};

constexpr Rates kSolver{.serial_share = 0.0049, .remote_cost = 0.10, .keys = 3, .other_bytes = 107};
constexpr Rates kChecker{.serial_share = 0.0034, .remote_cost = 0.04, .keys = 2, .other_bytes = 100};

// Nodes of the tree to a poset of the sweep: the range of the archived proofs for 13 to 18 elements.
constexpr double kLeastTreeShare = 1e-4;
constexpr double kMostTreeShare = 0.016;

constexpr double kMostClasses = 0x1p62;

// Time and traffic.
NodeCost spread(const Rates& rates, double processor_seconds, const Poset& start, const Cost& cost, int nodes,
                int threads) {
  const double remote = 1 - 1.0 / nodes;
  const auto key = static_cast<double>(key_words(start.size) * sizeof(Word));
  const double sent = (total(cost.layers) + total(cost.forward)) * (rates.keys * key + rates.other_bytes);
  const double work = processor_seconds * (1 + rates.remote_cost * remote) / nodes;
  return {.seconds = work * (rates.serial_share + (1 - rates.serial_share) / threads),
          .traffic_bytes = sent * remote / nodes};
}

format::CheckCost check_space(const Poset& start, const Cost& cost, int nodes, int threads) {
  const auto whole = [](double classes) { return static_cast<std::uint64_t>(std::min(classes, kMostClasses)); };
  format::Certificate certificate;
  certificate.start.below = start.masks();
  format::Refutation& refutation = certificate.refutation.emplace();
  refutation.budget = cost.budget;
  refutation.layers = cost.band.claims(start, cost.budget);
  for (std::size_t level = 0; level < refutation.layers.size(); ++level) {
    refutation.layers[level].size = whole(cost.layers[level]);
  }
  for (const double posets : cost.forward) refutation.obligations.push_back(whole(posets));
  return format::check_cost(certificate, threads, nodes);
}

}  // namespace

TreeFit ClusterCost::tree_fit() const {
  constexpr auto kLimit = static_cast<double>(format::kMaxNodes);
  if (least_tree_nodes > kLimit) return TreeFit::kTooLarge;
  return most_tree_nodes > kLimit ? TreeFit::kMayNotFit : TreeFit::kFits;
}

ClusterCost on_cluster(const Poset& start, const std::vector<Cost>& budgets, int nodes, int threads) {
  ClusterCost cluster{.nodes = nodes, .threads = threads, .prove = {}, .check = {}};
  for (const Cost& cost : budgets) {
    const NodeCost search = spread(kSolver, cost.prove_seconds * cost.threads, start, cost, nodes, threads);
    NodeCost& prove = cluster.prove;
    prove.seconds += search.seconds;
    prove.traffic_bytes += search.traffic_bytes;
    prove.memory_bytes = std::max(prove.memory_bytes, least_cost(0).memory_bytes + cost.held_bytes / nodes);
    prove.disk_bytes = std::max(prove.disk_bytes, cost.stored_bytes / nodes);

    const NodeCost check = spread(kChecker, cost.check_seconds * cost.threads, start, cost, nodes, threads);
    if (check.seconds < cluster.check.seconds) continue;
    const format::CheckCost space = check_space(start, cost, nodes, threads);
    cluster.check = check;
    cluster.check.memory_bytes = space.memory_with_work_dir;
    cluster.check.disk_bytes = space.disk / nodes;
    cluster.least_tree_nodes = kLeastTreeShare * total(cost.forward);
    cluster.most_tree_nodes = kMostTreeShare * total(cost.forward);
  }
  return cluster;
}

}  // namespace sortcert
