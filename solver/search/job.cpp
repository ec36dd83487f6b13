#include "solver/search/job.hpp"

#include "runtime/machine.hpp"

namespace sortcert {
namespace {

constexpr std::chrono::milliseconds kRound{200};

bool any_full(std::initializer_list<Sink*> sinks, int worker) {
  return std::ranges::any_of(sinks, [&](const Sink* sink) { return sink->full(worker); });
}

}  // namespace

Job::Job(int element_count, const Options& chosen, const std::string& identity)
    : elements(element_count),
      width(key_words(element_count)),
      options(chosen),
      cluster(chosen.cluster != nullptr ? *chosen.cluster : alone_),
      workers(chosen.threads),
      store(chosen, identity, cluster),
      kernels_(workers.count()) {}

Kernels& Job::kernels(int worker) {
  if (!kernels_[worker]) kernels_[worker] = make_kernels(elements, path_);
  return *kernels_[worker];
}

// Posets to a task: enough to fill the lanes, and few enough that a round ends on time.
std::size_t Job::grain() const { return elements <= 20 ? 128 : 8; }

std::uint32_t Job::shards_for(std::uint64_t keys) const {
  const std::uint64_t busy = std::min<std::uint64_t>(keys / 256, std::uint64_t{16} * cluster.size());
  return std::clamp<std::uint64_t>(std::max(keys >> 15, busy), 1, 1 << 16);
}

void Job::drain(const std::string& name, const std::function<void(int, std::span<const Word>)>& work,
                std::initializer_list<Sink*> sinks) {
  Spool& spool = store.spool(name);
  const auto take = [&, most = grain() * width]() -> std::optional<Block> {
    const std::lock_guard lock(spool.mutex);
    if (spool.blocks.empty()) return std::nullopt;
    Block some = spool.blocks.back();
    some.end = spool.blocks.back().begin += std::min(some.size(), most);
    if (spool.blocks.back().size() == 0) spool.blocks.pop_back();
    return some;
  };
  std::uint64_t left = cluster.sum(spool.words());
  const auto done = [&] { return progress.total - std::min(progress.total, left / width); };
  progress.done = progress.earlier = done();
  while (left != 0) {
    const auto deadline = Clock::now() + std::min<Clock::duration>(kRound, options.checkpoint_interval);
    std::atomic<std::uint64_t> taken = 0;
    workers.run(left > grain() * width ? workers.count() : 1, [&](int worker, std::size_t /*index*/) {
      Words scratch;
      while (const std::optional<Block> some = take()) {
        work(worker, some->read(scratch));
        taken += some->size();
        if (Clock::now() >= deadline || any_full(sinks, worker)) break;
      }
    });
    for (Sink* sink : sinks) sink->deliver();
    left -= cluster.sum(taken);
    progress.done = done();
    pause(sinks);
  }
  for (Sink* sink : sinks) sink->flush();
}

void Job::by_shard(const std::string& name, const std::function<void(int, const std::vector<Block>&)>& work,
                   std::initializer_list<Sink*> sinks) {
  std::map<std::uint32_t, std::vector<Block>> shards;
  for (Block& block : store.spool(name).blocks) shards[block.shard].push_back(std::move(block));
  store.drop(name);
  std::vector<std::vector<Block>*> tasks;
  for (auto& [shard, blocks] : shards) tasks.push_back(&blocks);
  // Ranks meet now and then, to deliver and to learn of a failure.
  std::atomic<std::size_t> next = 0;
  do {
    const auto deadline = cluster.size() > 1 ? Clock::now() + kRound : Clock::time_point::max();
    workers.run(std::min<std::size_t>(tasks.size(), workers.count()), [&](int worker, std::size_t /*index*/) {
      for (std::size_t i = next++; i < tasks.size(); i = next++) {
        work(worker, std::exchange(*tasks[i], {}));
        if (Clock::now() >= deadline || any_full(sinks, worker)) break;
      }
    });
    for (Sink* sink : sinks) sink->deliver();
  } while (cluster.any(next < tasks.size()));
  for (Sink* sink : sinks) sink->flush();
}

Words Job::map(std::size_t count, const std::function<void(int, std::size_t, std::size_t, Words&)>& work) {
  const std::size_t step = std::max<std::size_t>(grain() / 4, 1);
  // A small batch is quicker done by every rank than sent around.
  const bool shared = cluster.size() > 1 && count > 4 * step;
  const std::size_t begin = shared ? count * cluster.rank() / cluster.size() : 0;
  const std::size_t end = shared ? count * (cluster.rank() + 1) / cluster.size() : count;
  std::vector<Words> parts((end - begin + step - 1) / step);
  workers.run(parts.size(), [&](int worker, std::size_t i) {
    Words out;
    work(worker, begin + i * step, std::min(end, begin + (i + 1) * step), out);
    parts[i] = std::move(out);
  });
  Words all;
  for (const Words& part : parts) all.insert(all.end(), part.begin(), part.end());
  return shared ? cluster.concatenate(all) : all;
}

void Job::begin_step(const std::string& phase, int level, std::uint64_t total) {
  progress = {.budget = progress.budget, .phase = phase, .level = level, .total = total};
  step_began_ = Clock::now();
}

void Job::end_step(std::uint64_t found) {
  progress.done = progress.total;
  progress.found = found;
  progress.finished = true;
  if (progress.total != 0) report();
  progress.finished = false;
  time_left.end(progress);
}

void Job::report() {
  reported_ = Clock::now();
  if (!options.progress) return;
  progress.seconds = std::chrono::duration<double>(reported_ - step_began_).count();
  progress.memory = runtime::resident_bytes();
  progress.seconds_left = time_left.during(progress);
  options.progress(progress);
}

void Job::pause(std::initializer_list<Sink*> sinks) {
  if (Clock::now() - reported_ >= kRound / 2) {
    store.make_room(0, "the " + progress.phase + " step at level " + std::to_string(progress.level));
    report();
  }
  const bool asked = options.stop != nullptr && *options.stop;
  const bool due = store.persistent() && Clock::now() - saved_ >= options.checkpoint_interval;
  const std::uint64_t votes = cluster.sum((asked ? std::uint64_t{1} << 32 : 0) + (due ? 1 : 0));
  if (votes == 0) return;
  if (store.persistent()) {
    for (Sink* sink : sinks) sink->flush();
    store.checkpoint();
    saved_ = Clock::now();
  }
  if (votes >> 32 != 0) throw runtime::Stopped();
}

}  // namespace sortcert
