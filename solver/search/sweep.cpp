#include "solver/search/sweep.hpp"

#include "solver/search/edges.hpp"
#include "solver/search/expander.hpp"
#include "solver/search/state.hpp"

namespace sortcert {
namespace {

void list_default_answers(Passes& passes, Layers& layers, int level) {
  const SweepState state = SweepState::at(passes.store, level);
  const std::size_t width = passes.team.width;
  if (!state.answer_shards) state.answer_shards = passes.shards_for(2 * state.size.value());
  Sink answers = passes.sink(state.answers, *state.answer_shards);
  Sink edges = passes.sink(state.edges, Sink::kUnsharded);
  const EdgeLog log(state.size.value());
  Errands errands(passes.team, passes.team.ranks);
  struct Errand {
    std::span<const Word> keys;
    Expander expander;
    Words prints;
  };
  std::vector<Padded<Errand>> scratch(errands.slots());
  const auto ask = [&](int worker, int slot, std::span<const Word> keys, Lookup& lookup) {
    scratch[slot].keys = keys;
    scratch[slot].expander.ask(passes.team.kernels(worker), layers, keys, level, lookup);
  };
  const auto put = [&](int worker, int slot, Lookup& lookup) {
    Errand& errand = scratch[slot];
    const auto answer = [&](Key key, bool last) {
      const std::uint64_t key_hash = hash(key);
      answers.put(worker, key_hash, key);
      log.add_answer(errand.prints, key_hash, last);
    };
    const auto& opens = errand.expander.finish(passes.team.kernels(worker), Expander::Keyed::kDefaults, lookup);
    for (std::size_t i = 0; i < opens.size(); ++i) {
      const Move& move = opens[i].move;
      const Key heavy = errand.expander.heavy(opens[i]);
      const bool both = move.tie && !same(heavy, errand.expander.light(opens[i]));
      const bool last = i + 1 == opens.size() || opens[i + 1].move.poset != move.poset;
      if (both) answer(errand.expander.light(opens[i]), false);
      answer(heavy, last);
      if (!last) continue;
      edges.put(worker, 0, errand.keys.subspan(move.poset * width, width), errand.prints);
      errand.prints.clear();
    }
  };
  layers.hold(passes, level - 1, level - 1);
  passes.by_keys(state.front, errands, {.filters = layers.filters(), .first_step = ask, .later_steps = {put}},
                 {&answers, &edges});
  layers.release();
}

}  // namespace

std::vector<std::uint64_t> sweep(Passes& passes, Layers& layers, Key start, int budget) {
  const SweepState top = SweepState::at(passes.store, budget);
  if (!top.size && passes.team.ranks.owns(0)) passes.store.add(top.front, 0, start);
  top.size = 1;
  std::vector<std::uint64_t> sizes(budget + 1, 1);
  for (int level = budget; level > 0; --level) {
    const SweepState below = SweepState::at(passes.store, level - 1);
    if (below.size) {
      passes.monitor.time_left.skip(Phase::kForward, level);
    } else {
      passes.monitor.begin_step(Phase::kForward, level, sizes[level]);
      list_default_answers(passes, layers, level);
      below.size = passes.deduplicate(SweepState::at(passes.store, level).answers, below.front);
      passes.monitor.end_step(*below.size);
    }
    sizes[level - 1] = *below.size;
  }
  return sizes;
}

}  // namespace sortcert
