// sortcert estimate: what a proof would cost.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "runtime/units.hpp"
#include "solver/cli/command.hpp"
#include "solver/cli/json.hpp"
#include "solver/cli/search_arguments.hpp"

namespace sortcert::cli {
namespace {

class EstimateCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "estimate",
            .summary = "Predict time, memory, disk and certificate size from a sample of the search",
            .examples = {"sortcert estimate 16", "sortcert estimate 17 --band 0.8 --threads 64 --json"},
            .on_every_rank = true};
  }

  void declare(Arguments& arguments) override {
    search_.declare(arguments, "The budget (default: the counting bound)");
  }

  void run(runtime::Ranks& ranks) override {
    validate(search_.options);
    const Start start = search_.start.read(ranks);
    const Console console(ranks.leads() ? stdout : nullptr, search_.quiet || search_.json);
    if (ranks.leads()) echo(start, console);
    const Estimate guess = search_.watched(estimate, Poset::from(start.poset), ranks);
    if (search_.json) return console.print(estimate_json(start, guess));

    console.comment(fmt::format("{:>5} {:>9} {:>9}", "level", "layer", "forward"));
    for (std::size_t r = 0; r < std::max(guess.layers.size(), guess.forward.size()); ++r) {
      const auto at = [r](const std::vector<double>& counts) {
        return runtime::as_count(r < counts.size() ? counts[r] : 0);
      };
      console.comment(fmt::format("{:>5} {:>9} {:>9}", r, at(guess.layers), at(guess.forward)));
    }
    const auto sum = [](const std::vector<double>& counts) {
      return runtime::as_count(std::reduce(counts.begin(), counts.end()));
    };
    console.print(fmt::format("Estimate for {} comparisons{}\n", guess.budget, band_note(guess.band)));
    for (const auto& [what, figure] : {
             std::pair{"posets in layers", sum(guess.layers)},
             {"posets forward", sum(guess.forward)},
             {"time to prove", runtime::as_duration(guess.prove_seconds)},
             {"time to check", runtime::as_duration(guess.check_seconds)},
             {"memory", runtime::as_bytes(guess.memory_bytes)},
             {"disk", runtime::as_bytes(guess.disk_bytes)},
             {"certificate", runtime::as_bytes(guess.certificate_bytes)},
         }) {
      console.print(fmt::format("  {:<18}{}\n", what, figure));
    }
    for (const std::string& warning : guess.warnings) {
      if (ranks.leads()) complain("warning: " + warning);
    }
  }

 private:
  SearchArguments search_;
};

}  // namespace

std::unique_ptr<Command> estimate_command() { return std::make_unique<EstimateCommand>(); }

}  // namespace sortcert::cli
