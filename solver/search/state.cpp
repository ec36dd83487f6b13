// These names stand in the manifests of work directories, so they must not change.
#include "solver/search/state.hpp"

namespace sortcert {
namespace {

std::string name_at(const std::string& what, int level) { return "search/" + what + '/' + std::to_string(level); }

}  // namespace

LayerState LayerState::at(Store& store, int level) {
  return {.shards = store.number(name_at("shards", level)),
          .size = store.number(name_at("layer-size", level)),
          .slice_words = store.number(name_at("slice-words", level)),
          .todo = store.spool(name_at("todo", level)),
          .questions = store.spool(name_at("questions", level)),
          .found = store.spool(name_at("found", level)),
          .classes = store.spool(name_at("layer", level)),
          .filter = store.spool(name_at("filter", level))};
}

SweepState SweepState::at(Store& store, int level) {
  return {.size = store.number(name_at("front-size", level)),
          .answer_shards = store.number(name_at("answer-shards", level)),
          .front = store.spool(name_at("front", level)),
          .answers = store.spool(name_at("answers", level)),
          .edges = store.spool(name_at("edges", level))};
}

SavedNumber& search_begun(Store& store) { return store.number("search/begun"); }

void forget_search(Store& store) { store.drop("search"); }

}  // namespace sortcert
