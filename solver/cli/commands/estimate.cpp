// sortcert estimate: what a proof would cost.
#include <fmt/format.h>

#include "runtime/units.hpp"
#include "solver/cli/command.hpp"
#include "solver/cli/json.hpp"
#include "solver/cli/watch.hpp"

namespace sortcert::cli {
namespace {

using runtime::as_bytes;
using runtime::as_count;
using runtime::as_duration;

void print_levels(const Cost& cost, const Console& console) {
  console.comment(fmt::format("{:>3} {:>5} {:>9} {:>9}", "C", "level", "layer", "forward"));
  for (std::size_t level = 0; level < cost.forward.size(); ++level) {
    console.comment(fmt::format("{:>3} {:>5} {:>9} {:>9}", cost.budget, level, as_count(cost.layers[level]),
                                as_count(cost.forward[level])));
  }
}

void print_figures(const std::string& heading, const Cost& cost, const Console& console) {
  console.print(heading + "\n");
  for (const auto& [what, figure] : {
           std::pair{"posets in layers", as_count(total(cost.layers))},
           {"posets forward", as_count(total(cost.forward))},
           {"time to prove", as_duration(cost.prove_seconds)},
           {"time to check", as_duration(cost.check_seconds)},
           {"memory", as_bytes(cost.memory_bytes)},
           {"disk", as_bytes(cost.disk_bytes)},
           {"certificate", as_bytes(cost.certificate_bytes)},
       }) {
    console.print(fmt::format("  {:<18}{}\n", what, figure));
  }
}

std::string heading(const Cost& cost) {
  return fmt::format("Estimate for {} comparisons{}", cost.budget, band_note(cost.band));
}

void print_cluster(const ClusterCost& cluster, const Console& console) {
  console.print(fmt::format("A model for {} nodes of {} threads like this machine's, with one rank to each\n",
                            cluster.nodes, cluster.threads));
  const auto row = [&](std::string_view what, const std::function<std::string(const NodeCost&)>& figure) {
    console.print(fmt::format("  {:<18}{:<16}{}\n", what, figure(cluster.prove), figure(cluster.check)));
  };
  row("", [&](const NodeCost& cost) { return &cost == &cluster.prove ? "to prove" : "to check"; });
  row("time", [](const NodeCost& cost) { return as_duration(cost.seconds); });
  row("memory a node", [](const NodeCost& cost) { return as_bytes(cost.memory_bytes); });
  row("disk a node", [](const NodeCost& cost) { return as_bytes(cost.disk_bytes); });
  row("traffic a node", [](const NodeCost& cost) { return as_bytes(cost.traffic_bytes); });
  row("  in a second", [](const NodeCost& cost) { return as_bytes(cost.traffic_bytes / std::max(cost.seconds, 1.0)); });
  constexpr std::array kVerdicts{"would fit", "may not fit", "would not fit"};
  console.print(fmt::format("The tree would have {} to {} nodes, and {} the format, which holds {}.\n",
                            as_count(cluster.least_tree_nodes), as_count(cluster.most_tree_nodes),
                            kVerdicts.at(static_cast<std::size_t>(cluster.tree_fit())), as_count(format::kMaxNodes)));
}

void print(const Estimate& guess, const Console& console) {
  for (const Cost& cost : guess.budgets) print_levels(cost, console);
  if (guess.budgets.size() <= 1) {
    print_figures(heading(guess.whole), guess.whole, console);
  } else {
    for (const Cost& cost : guess.budgets) {
      print_figures(heading(cost) + (cost.budget == guess.whole.budget ? "" : ", if the last is refuted"), cost,
                    console);
    }
  }
  if (guess.budgets.empty()) return;
  console.print(fmt::format("In all, {} to prove. A figure may be off by a factor of {}: expect from {} to {}.\n",
                            as_duration(guess.whole.prove_seconds), guess.whole.uncertainty,
                            as_duration(guess.least_seconds), as_duration(guess.most_seconds)));
  if (guess.cluster) print_cluster(*guess.cluster, console);
}

class EstimateCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "estimate",
            .summary = "Predict the time, memory and disk of prove with the same arguments",
            .examples = {"sortcert estimate 16", "sortcert estimate 17 --band 0.8 --threads 64 --json",
                         "sortcert estimate 23 --nodes 32 --threads 64"},
            .on_every_rank = true};
  }

  void declare(Arguments& arguments) override {
    search_.declare(arguments);
    arguments.number("--nodes", "K", "Also model a cluster of K machines, each with --threads", nodes_, 1,
                     kMaxClusterNodes);
  }

  void run(runtime::Ranks& ranks) override {
    validate(search_.options);
    const Start start = search_.start.read(ranks);
    const Console console(ranks.leads() ? stdout : nullptr, search_.quiet || search_.json);
    if (ranks.leads()) echo(start, console);
    Estimate guess = estimate(start.poset, Watch(search_, start, ranks, console).options(), nodes_);
    if (search_.time_limit && guess.most_seconds > *search_.time_limit) {
      guess.whole.warnings.push_back(fmt::format("--time-limit ends the run after {}, with the best bounds by then",
                                                 as_duration(*search_.time_limit)));
    }
    if (search_.json) return console.print(estimate_json(start, guess));
    print(guess, console);
    for (const std::string& warning : guess.whole.warnings) {
      if (ranks.leads()) complain("warning: " + warning);
    }
  }

 private:
  SearchArguments search_;
  std::optional<int> nodes_;
};

}  // namespace

std::unique_ptr<Command> estimate_command() { return std::make_unique<EstimateCommand>(); }

}  // namespace sortcert::cli
