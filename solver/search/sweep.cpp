#include "solver/search/sweep.hpp"

#include "solver/search/edges.hpp"
#include "solver/search/expander.hpp"
#include "solver/search/state.hpp"

namespace sortcert {
namespace {

void list_default_answers(Passes& passes, const Layers& layers, int level) {
  const SweepState state = SweepState::at(passes.store, level);
  const std::size_t width = passes.team.width;
  if (!state.answer_shards) state.answer_shards = passes.shards_for(2 * state.size.value());
  Sink answers = passes.sink(state.answers, *state.answer_shards);
  Sink edges = passes.sink(state.edges, Sink::kUnsharded);
  std::vector<Padded<Expander>> expanders(passes.team.workers.count());
  const auto work = [&](int worker, std::span<const Word> keys) {
    Expander& expander = expanders[worker];
    const auto& opens = expander.run(passes.team.kernels(worker), layers, keys, level, Expander::Keyed::kDefaults);
    Words prints;
    const auto answer = [&](Key key, std::uint64_t key_hash) {
      answers.put(worker, key_hash, key);
      prints.push_back(fingerprint(key_hash));
    };
    for (std::size_t i = 0; i < opens.size(); ++i) {
      const Move& move = opens[i].move;
      answer(expander.heavy(opens[i]), expander.heavy_hash(opens[i]));
      if (move.tie && !same(expander.heavy(opens[i]), expander.light(opens[i]))) {
        answer(expander.light(opens[i]), hash(expander.light(opens[i])));
      }
      if (i + 1 < opens.size() && opens[i + 1].move.poset == move.poset) continue;
      prints.back() |= kLastFingerprint;
      edges.put(worker, 0, keys.subspan(move.poset * width, width), prints);
      prints.clear();
    }
  };
  passes.by_keys(state.front, work, {&answers, &edges});
}

}  // namespace

std::vector<std::uint64_t> sweep(Passes& passes, const Layers& layers, Key start, int budget) {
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
