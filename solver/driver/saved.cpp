// These names and lines stand in the manifests of work directories, so they must not change.
#include "solver/driver/saved.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstring>

#include "solver/search/state.hpp"

namespace sortcert {
namespace {

std::string name_of(int budget) { return fmt::format("settled/{}", budget); }

// Has no value for an exact search.
SavedNumber& saved_method(Store& store, int budget) { return store.number(name_of(budget) + "/method"); }

struct GuidedState {
  GuidedState(Store& store, int budget)
      : bytes(store.number(fmt::format("guided/{}/bytes", budget))),
        words(store.spool(fmt::format("guided/{}", budget))) {}

  SavedNumber& bytes;
  Spool& words;
};

// It is forgotten with the rest of the search.
struct SavedPlan {
  explicit SavedPlan(Store& store)
      : fill(store.number("search/plan/band")),
        full_layers(store.number("search/plan/full-layers")),
        taper(store.number("search/plan/taper")) {}

  SavedNumber& fill;
  SavedNumber& full_layers;
  SavedNumber& taper;
};

// Has no value without a taper.
SavedNumber& saved_taper(Store& store, int budget) { return store.number(name_of(budget) + "/taper"); }

// Pairs each field of a decision with its saved number.
template <class SomeDecision, class Visit>
void each_field(Store& store, SomeDecision& decision, Visit visit) {
  const std::string name = name_of(decision.budget);
  visit(decision.sortable, store.number(name + "/sortable"));
  visit(decision.band.fill.billionths, store.number(name + "/band"));
  visit(decision.band.full_layers, store.number(name + "/full-layers"));
  for (std::size_t level = 0; level < decision.levels.size(); ++level) {
    auto& figures = decision.levels[level];
    const std::string at = fmt::format("{}/{}/", name, level);
    visit(figures.layer, store.number(at + "layer"));
    visit(figures.forward, store.number(at + "forward"));
    visit(figures.sortable, store.number(at + "sortable"));
    visit(figures.lemmas, store.number(at + "lemmas"));
    visit(figures.tree, store.number(at + "tree"));
    visit(figures.obligations, store.number(at + "obligations"));
  }
}

Word packed(const format::Node& node) { return node.u | node.v << 8 | node.shape << 16; }

format::Node unpacked(Word word) {
  const auto byte = [word](int place) { return static_cast<std::uint8_t>(word >> 8 * place); };
  return {.u = byte(0), .v = byte(1), .shape = byte(2)};
}

}  // namespace

std::string job_line(const WidePoset& start, const Options& options) {
  const auto number = [](std::optional<int> value) { return value ? std::to_string(*value) : "any"; };
  return fmt::format("prove below {}, comparisons {}, search {}, band {}, full layers {}{}{}",
                     fmt::join(start.masks(), " "), number(options.comparisons), static_cast<int>(options.search),
                     options.band ? options.band->decimal() : "any", number(options.full_layers),
                     options.taper.value_or(0) == 0 ? "" : fmt::format(", taper {}", number(options.taper)),
                     options.seed == 0 ? "" : fmt::format(", seed {}", options.seed));
}

void save_bound(SearchContext& context, const Bound& bound) {
  Store& store = context.store;
  if (!store.persistent()) return;
  each_field(store, bound.decision, [](auto field, SavedNumber& saved) { saved = field; });
  if (bound.decision.band.taper != 0) saved_taper(store, bound.decision.budget) = bound.decision.band.taper;
  if (bound.decision.method != Method::kSearch)
    saved_method(store, bound.decision.budget) = static_cast<int>(bound.decision.method);
  Words words(bound.nodes.size());
  std::ranges::transform(bound.nodes, words.begin(), packed);
  if (context.ranks.owns(0)) store.add(store.spool(name_of(bound.decision.budget)), 0, words, Store::Place::kDisk);
  store.checkpoint();
}

std::optional<Bound> load_bound(SearchContext& context, int budget) {
  Store& store = context.store;
  if (!store.number(name_of(budget) + "/sortable")) return std::nullopt;
  Bound bound{.decision = {.budget = budget}};
  bound.decision.band.taper = static_cast<int>(saved_taper(store, budget).value_or(0));
  if (const SavedNumber method = saved_method(store, budget)) {
    bound.decision.method = static_cast<Method>(*method);
  } else {
    bound.decision.levels.resize(budget + 1);
  }
  each_field(store, bound.decision,
             []<class T>(T& field, SavedNumber saved) { field = static_cast<T>(saved.value()); });
  Words scratch;
  for (const Block& block : store.spool(name_of(budget)).blocks) {
    for (const Word word : block.read(scratch)) bound.nodes.push_back(unpacked(word));
  }
  return bound;
}

Forecast current_plan(SearchContext& context, const PlanOptions& options, const Poset& start, int budget) {
  if (!search_begun(context.store)) return forecast(context, options, start, budget);
  const SavedPlan saved(context.store);
  if (!saved.fill) return unsaved_forecast(context, options, start, budget);
  const PlanOptions fixed{.search = options.search,
                          .band = Fill{*saved.fill},
                          .full_layers = static_cast<int>(saved.full_layers.value_or(0)),
                          .taper = static_cast<int>(saved.taper.value_or(0))};
  return forecast(context, fixed, start, budget);
}

void save_plan(Store& store, const Band& band) {
  const SavedPlan saved(store);
  saved.fill = band.fill.billionths;
  saved.full_layers = band.full_layers;
  saved.taper = band.taper;
}

SavedNumber& failed_effort(Store& store, int budget, Trial trial) {
  constexpr std::array kNames{"depth-first", "scouting", "guided"};
  return store.number(fmt::format("failed/{}/{}", budget, kNames.at(static_cast<std::size_t>(trial))));
}

void save_guided_state(Store& store, int budget, std::string_view state) {
  constexpr std::size_t kSliceBytes = 1 << 20;
  const GuidedState saved(store, budget);
  saved.words.clear();
  saved.bytes = state.empty() ? std::nullopt : SavedNumber(state.size());
  for (std::size_t at = 0; at < state.size(); at += kSliceBytes) {
    const std::string_view slice = state.substr(at, kSliceBytes);
    Words words((slice.size() + sizeof(Word) - 1) / sizeof(Word));
    std::memcpy(words.data(), slice.data(), slice.size());
    store.add(saved.words, 0, words, Store::Place::kDisk);
  }
}

std::string load_guided_state(Store& store, int budget) {
  const GuidedState saved(store, budget);
  std::string state;
  state.reserve(count_words(saved.words.blocks) * sizeof(Word));
  Words scratch;
  for (const Block& block : saved.words.blocks) {
    const std::span<const Word> words = block.read(scratch);
    state.append(reinterpret_cast<const char*>(words.data()), words.size_bytes());
  }
  state.resize(std::min<std::uint64_t>(state.size(), saved.bytes.value_or(0)));
  return state;
}

}  // namespace sortcert
