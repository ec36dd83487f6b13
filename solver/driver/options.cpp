#include "solver/driver/options.hpp"

#include "format/error.hpp"

namespace sortcert {

void validate(const Options& options) {
  const auto require = [](bool holds, const std::string& message) {
    if (!holds) throw Error(Status::kUsage, message);
  };
  const auto within = [&](std::optional<int> value, int most, const std::string& what) {
    require(!value || (*value >= 0 && *value <= most), what + " must be from 0 to " + std::to_string(most));
  };
  within(options.comparisons, format::kMaxStrategyBudget, "the number of comparisons");
  within(options.full_layers, format::kMaxRefutationBudget, "the number of full layers");
  within(options.threads, kMaxThreads, "the number of threads");
  within(options.taper, format::kMaxRefutationBudget, "the level of the taper");
  require(options.band || !options.taper, "a taper needs a band");
  require(options.search != Search::kForward || (!options.band && !options.full_layers),
          "a forward search has no band and no full layers");
}

}  // namespace sortcert
