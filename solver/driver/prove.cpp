#include "solver/driver/prove.hpp"

#include "format/error.hpp"
#include "solver/driver/attempt.hpp"
#include "solver/plan/band.hpp"
#include "solver/strategy/merge_insertion.hpp"

namespace sortcert {
namespace {

// All that decides the bytes of the certificate.
std::string identity(const Poset& start, const Options& options) {
  std::string text = "prove below";
  for (const std::uint64_t mask : start.masks()) text += ' ' + std::to_string(mask);
  const auto number = [](std::optional<int> value) { return value ? std::to_string(*value) : "any"; };
  return text + ", comparisons " + number(options.comparisons) + ", search " +
         std::to_string(static_cast<int>(options.search)) + ", band " +
         (options.band ? Band{Band::parse(*options.band)}.decimal() : "any") + ", full layers " +
         number(options.full_layers);
}

format::Refutation by_counting(int budget) {
  format::Refutation refutation{budget, {}, std::vector<std::uint64_t>(budget + 1), {}};
  refutation.obligations.back() = 1;
  return refutation;
}

// A settled budget stays in the work directory, so that neither a later budget nor a failed write can lose it.
// `field` visits each number of a Finding, to save it or to load it.
template <class Field>
void each_number(Finding& finding, Field field) {
  field("sortable", finding.attempt.sortable);
  field("full-layers", finding.attempt.full_layers);
  for (std::size_t level = 0; level < finding.attempt.levels.size(); ++level) {
    LevelFigures& figures = finding.attempt.levels[level];
    const std::string at = std::to_string(level) + '/';
    field(at + "layer", figures.layer);
    field(at + "forward", figures.forward);
    field(at + "sortable", figures.sortable);
    field(at + "lemmas", figures.lemmas);
    field(at + "tree", figures.tree);
    field(at + "obligations", finding.obligations[level]);
  }
}

void save(Job& job, const std::string& name, Finding& finding) {
  job.store.drop("search");
  if (!job.store.persistent()) return;
  job.store.number(name + "/band") = finding.attempt.band.empty() ? 0 : Band::parse(finding.attempt.band);
  each_number(finding, [&](const std::string& field, auto value) { job.store.number(name + '/' + field) = value; });
  Words packed;
  for (const format::Node& node : finding.nodes) packed.push_back(node.u | node.v << 8 | node.shape << 16);
  if (job.cluster.owns(0)) job.store.add(job.store.spool(name), 0, packed, true);
  job.store.checkpoint();
}

Finding load(Job& job, const std::string& name, const Poset& start, int budget) {
  Finding finding{{budget, false, "search", "", 0, std::vector<LevelFigures>(budget + 1)},
                  {},
                  std::vector<std::uint64_t>(budget + 1),
                  {}};
  each_number(finding, [&]<class T>(const std::string& field, T& value) {
    value = static_cast<T>(job.store.number(name + '/' + field));
  });
  const Band band{job.store.number(name + "/band"), finding.attempt.full_layers};
  finding.attempt.band = band.decimal();
  finding.layers = band.claims(start, budget);
  for (std::size_t level = 0; level < finding.layers.size(); ++level) {
    finding.layers[level].size = finding.attempt.levels[level].layer;
  }
  Words packed;
  Words scratch;
  for (const Block& block : job.store.spool(name).blocks) append(packed, block.read(scratch));
  for (const Word node : job.cluster.concatenate(packed)) {
    finding.nodes.push_back(
        {static_cast<std::uint8_t>(node), static_cast<std::uint8_t>(node >> 8), static_cast<std::uint8_t>(node >> 16)});
  }
  return finding;
}

// Puts a refutation or a strategy for `budget` into the proof, and says which.
bool settle_budget(Job& job, const Poset& start, int budget, Proof& proof) {
  format::Certificate& certificate = proof.certificate;
  job.progress.budget = budget;
  if (const std::optional<Attempt> known = without_search(start, budget)) {
    proof.attempts.push_back(*known);
    if (known->sortable) {
      certificate.strategy = {budget, {}};
      if (!start.is_chain()) certificate.strategy->nodes = merge_insertion(start.size).nodes;
    } else {
      certificate.refutation = by_counting(budget);
    }
  } else {
    const std::string name = "settled/" + std::to_string(budget);
    const bool saved = job.store.has(name + "/band");
    Finding finding = saved ? load(job, name, start, budget) : search_budget(job, start, budget);
    finding.obligations.resize(budget + 1);
    if (!saved) save(job, name, finding);
    proof.attempts.push_back(finding.attempt);
    if (finding.attempt.sortable) {
      certificate.strategy = {budget, std::move(finding.nodes)};
    } else {
      certificate.refutation = {budget, finding.layers, finding.obligations, std::move(finding.nodes)};
    }
  }
  return proof.attempts.back().sortable;
}

}  // namespace

Proof prove(const Poset& start, const Options& options) {
  validate(options);
  if (options.both_bounds && start.pairs() != 0) {
    throw Error(Status::kUsage, "both bounds from one budget need a start with no relations");
  }
  Job job(start.size, options, identity(start, options));
  Proof proof{{{start.masks(), {}}, {}, {}}, {}, job.store.resumed()};
  const int least = counting_bound(start);
  if (options.comparisons) {
    const bool sortable = settle_budget(job, start, *options.comparisons, proof);
    const int other = sortable ? least - 1 : merge_insertion_cost(start.size);
    if (options.both_bounds && other >= 0) settle_budget(job, start, other, proof);
  } else {
    for (int budget = std::max(least - 1, 0); !settle_budget(job, start, budget, proof);) ++budget;
  }
  return proof;
}

}  // namespace sortcert
