// Predicts the size of a search and chooses its band, alike on every machine.
#pragma once

#include <optional>
#include <vector>

#include "solver/plan/band.hpp"
#include "solver/plan/sample.hpp"
#include "solver/search/context.hpp"

namespace sortcert {

enum class Search { kBidirectional, kForward, kBackward };

// What a caller may fix of the exact search.
struct PlanOptions {
  Search search = Search::kBidirectional;
  std::optional<Fill> band;
  std::optional<int> full_layers;
  std::optional<int> taper{};  // needs `band`, which has none without it
};

struct Forecast {
  Band band;
  std::vector<double> layers{};  // classes, by level
  std::vector<double> layer_work{};
  Sample sweep{};

  [[nodiscard]] double classes() const { return total(layers) + total(sweep.classes); }
  [[nodiscard]] double work() const { return total(layer_work) + total(sweep.work); }
};

// Where the options leave it open, takes the band with the least work, for the checker as for the solver: a layer's
// class costs both some 3 times what a poset of the sweep does. The predicted layers ignore a taper.
Forecast forecast(SearchContext& context, const PlanOptions& options, const Poset& start, int budget);

// With the choices under which a work directory that holds no plan was begun. Those must never change.
Forecast unsaved_forecast(SearchContext& context, const PlanOptions& options, const Poset& start, int budget);

}  // namespace sortcert
