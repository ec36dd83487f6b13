#include "solver/search/sweep.hpp"

#include "solver/search/edges.hpp"
#include "solver/search/expander.hpp"
#include "solver/search/level.hpp"

namespace sortcert {
namespace {

void step_down(Job& job, const Layers& layers, int level, std::uint64_t size) {
  std::uint64_t& shards = job.store.number(at_level("answer-shards", level));
  if (shards == 0) shards = job.shards_for(2 * size);
  Sink answers = job.sink(at_level("answers", level), shards);
  Sink edges = job.sink(at_level("edges", level), 0);
  std::vector<Padded<Expander>> expanders(job.workers.count());
  const auto work = [&](int worker, std::span<const Word> keys) {
    Expander& expander = expanders[worker];
    const auto& opens = expander.run(job.kernels(worker), layers, keys, level, false);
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
      prints.back() |= 1;
      edges.put(worker, 0, keys.subspan(move.poset * job.width, job.width), prints);
      prints.clear();
    }
  };
  job.drain(at_level("front", level), work, {&answers, &edges});
}

}  // namespace

std::vector<std::uint64_t> sweep(Job& job, const Layers& layers, Key start, int budget) {
  if (!job.store.has(at_level("front-size", budget))) {
    job.store.number(at_level("front-size", budget)) = 1;
    if (job.cluster.owns(0)) job.store.add(job.store.spool(at_level("front", budget)), 0, start);
  }
  std::vector<std::uint64_t> sizes(budget + 1);
  for (int level = budget; level >= 0; --level) {
    sizes[level] = job.store.number(at_level("front-size", level));
    if (level == 0 || job.store.has(at_level("front-size", level - 1))) {
      job.time_left.skip("forward", level);
      continue;
    }
    job.begin_step("forward", level, sizes[level]);
    step_down(job, layers, level, sizes[level]);
    job.store.drop(at_level("front", level));
    const std::uint64_t below = settle(job, at_level("answers", level), at_level("front", level - 1));
    job.store.number(at_level("front-size", level - 1)) = below;
    job.end_step(below);
  }
  return sizes;
}

}  // namespace sortcert
