#include "solver/search/passes.hpp"

namespace sortcert {
namespace {

constexpr std::uint64_t kKeysInCache = 1 << 15;
constexpr std::uint64_t kFewestKeysToShard = 256;
constexpr std::uint64_t kBudgetToKeyOfShard = 1 << 10;  // bytes; a table takes about a tenth of that
constexpr std::uint64_t kShardsToRank = 16;
constexpr std::uint64_t kMostShards = 1 << 16;

void flush(Passes::Sinks sinks) {
  for (Sink* sink : sinks) sink->flush();
}

// Whether a worker should end its round: it is time, or the other ranks have much to receive.
auto end_of_round(Clock::time_point end, Passes::Sinks sinks) {
  return [end, sinks](int worker) {
    return Clock::now() >= end || std::ranges::any_of(sinks, [&](const Sink* sink) { return sink->full(worker); });
  };
}

void deliver(Passes::Sinks sinks) {
  for (Sink* sink : sinks) sink->deliver();
}

std::optional<Block> take_words(Spool& spool, std::size_t most) {
  const std::lock_guard lock(spool.mutex);
  if (spool.blocks.empty()) return std::nullopt;
  Block some = spool.blocks.back().take(most);
  if (spool.blocks.back().size() == 0) spool.blocks.pop_back();
  return some;
}

// The blocks are sorted by shard.
std::vector<Block> take_shard(Spool& spool) {
  const std::lock_guard lock(spool.mutex);
  if (spool.blocks.empty()) return {};
  const auto first = std::ranges::lower_bound(spool.blocks, spool.blocks.back().shard, {}, &Block::shard);
  std::vector<Block> shard(first, spool.blocks.end());
  spool.blocks.erase(first, spool.blocks.end());
  return shard;
}

// Each worker makes a table of one shard: its keys, which may briefly be there twice, and the slots.
void make_room_for_tables(Passes& passes, const Spool& input) {
  constexpr std::uint64_t kSlotBytes = 16;
  constexpr std::uint64_t kNegligibleBytes = 1 << 18;
  std::map<std::uint32_t, std::uint64_t> words;
  std::uint64_t most = 0;
  for (const Block& block : input.blocks) {
    words[block.shard] += block.size();
    most = std::max(most, words[block.shard]);
  }
  const std::uint64_t tables = std::min<std::uint64_t>(words.size(), passes.team.workers.count());
  const std::uint64_t bytes = tables * (2 * most * sizeof(Word) + most / passes.team.width * kSlotBytes);
  if (bytes > kNegligibleBytes) passes.store.make_room(bytes, "the tables of the threads");
}

}  // namespace

void load_keys(const std::vector<Block>& blocks, KeyTable& table) {
  const std::size_t width = table.keys().width;
  table.clear(count_words(blocks) / width);
  Words scratch;
  for (const Block& block : blocks) {
    const std::span<const Word> keys = block.read(scratch);
    for (std::size_t at = 0; at < keys.size(); at += width) table.insert(keys.subspan(at, width));
  }
}

std::uint32_t Passes::shards_for(std::uint64_t keys) const {
  // Under a small budget the workers' tables must be small too. All ranks need the same number.
  const std::uint64_t affordable = store.budget() / team.workers.count() / kBudgetToKeyOfShard;
  const std::uint64_t to_shard =
      std::clamp(std::ranges::min(team.ranks.concatenate(std::vector{affordable})), kFewestKeysToShard, kKeysInCache);
  const std::uint64_t busy = std::min(keys / kFewestKeysToShard, kShardsToRank * team.ranks.size());
  return std::clamp<std::uint64_t>(std::max(keys / to_shard, busy), 1, kMostShards);
}

Filter Passes::new_filter(Filter::Shape shape, const runtime::Ranks& ranks, const std::string& of_what) {
  if (shape.classes == 0) return {};
  store.make_room(shape.bytes_to_rank(ranks), "the filter of " + of_what);
  return {shape, ranks, team.workers};
}

void Passes::by_keys(Spool& input, Errands& errands, const KeyWork& work, Sinks sinks) {
  const std::size_t task_words = team.grain() * team.width;
  Progress& progress = monitor.progress;
  std::uint64_t left = team.ranks.sum(count_words(input.blocks));
  const auto done = [&] { return progress.total - std::min(progress.total, left / team.width); };
  progress.earlier = done();

  struct Taken {
    Block block;
    Words scratch;
  };
  std::vector<Padded<Taken>> taken(errands.slots());
  std::atomic<std::uint64_t> taken_words = 0;
  Errands::Plan plan{.filters = work.filters, .take = {}, .steps = work.later_steps};
  const std::size_t coarse_words = team.coarse_grain() * team.width;
  Clock::time_point near_the_end;
  plan.take = [&](int slot) {
    const bool coarse = left > taken_words + 2 * team.workers.count() * coarse_words && Clock::now() < near_the_end;
    taken[slot].block = take_words(input, coarse ? coarse_words : task_words / 2).value_or(Block{});
    taken_words += taken[slot].block.size();
    return taken[slot].block.size() != 0;
  };
  plan.steps.insert(plan.steps.begin(), [&](int worker, int slot, Lookup& lookup) {
    work.first_step(worker, slot, taken[slot].block.read(taken[slot].scratch), lookup);
  });
  while (left != 0) {
    const Clock::time_point end = Clock::now() + monitor.round();
    near_the_end = end - monitor.round() / 32;
    errands.run_some(plan, left <= task_words, end_of_round(end, sinks));
    deliver(sinks);
    left -= team.ranks.sum(taken_words.exchange(0));
    progress.done = done();
    monitor.pause([&] { flush(sinks); });
  }
  flush(sinks);
  input.clear();
}

void Passes::by_shard(Spool& input, const std::function<void(int, const std::vector<Block>&)>& work, Sinks sinks) {
  make_room_for_tables(*this, input);
  std::ranges::stable_sort(input.blocks, {}, &Block::shard);
  while (true) {
    const auto enough = end_of_round(Clock::now() + monitor.round(), sinks);
    team.workers.run(input.blocks.size() <= 1 ? 1 : team.workers.count(), [&](int worker, std::size_t /*index*/) {
      for (std::vector<Block> shard = take_shard(input); !shard.empty(); shard = take_shard(input)) {
        work(worker, shard);
        if (enough(worker)) break;
      }
    });
    deliver(sinks);
    if (!team.ranks.any(!input.blocks.empty())) break;
    monitor.pause([&] { flush(sinks); });
  }
  flush(sinks);
  input.clear();
}

std::uint64_t Passes::deduplicate(Spool& found, Spool& classes) {
  std::vector tables(team.workers.count(), Padded<KeyTable>{KeyTable(team.width)});
  const auto work = [&](int worker, const std::vector<Block>& blocks) {
    load_keys(blocks, tables[worker]);
    store.add(classes, blocks.front().shard, tables[worker].keys().words);
  };
  by_shard(found, work, {});
  return team.ranks.sum(count_words(classes.blocks) / team.width);
}

}  // namespace sortcert
