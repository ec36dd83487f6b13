// A level of the backward search is three passes, each of which reads its input in order:
//   1. list the predecessors of the layer below; one whose lighter outcome is in scope becomes a question;
//   2. answer the questions, shard by shard, from that layer;
//   3. drop the repeats, shard by shard.
#include "solver/search/layers.hpp"

#include <cstring>

#include "solver/search/level.hpp"

namespace sortcert {
namespace {

constexpr std::size_t kSliceBytes = 1 << 20;

struct Scratch {
  std::vector<Move> moves, sure, doubtful;
  Keys keys, siblings;
  std::vector<std::uint64_t> hashes;
};

void list_predecessors(Job& job, const Layers& layers, int level) {
  Sink found = job.sink(at_level("found", level), job.store.number(at_level("shards", level)));
  Sink questions = job.sink(at_level("questions", level), job.store.number(at_level("shards", level - 1)));
  const Filter& below = layers.filters[level - 1];
  std::vector<Padded<Scratch>> scratch(job.workers.count());
  const auto work = [&](int worker, std::span<const Word> keys) {
    Scratch& s = scratch[worker];
    Kernels& kernels = job.kernels(worker);
    kernels.predecessors(keys, level, layers.claims[level], layers.least(level - 1), s.moves);
    s.sure.clear();
    s.doubtful.clear();
    for (const Move& move : s.moves) (move.light_in_scope ? s.doubtful : s.sure).push_back(move);
    const std::size_t sure = s.sure.size();

    kernels.forms(s.doubtful, Side::kLight, s.siblings);
    s.hashes.resize(s.doubtful.size());
    for (std::size_t i = 0; i < s.hashes.size(); ++i) below.prefetch(s.hashes[i] = hash(s.siblings[i]));
    for (std::size_t i = 0; i < s.hashes.size(); ++i) {
      if (below.may_hold(s.hashes[i])) s.sure.push_back(s.doubtful[i]);
    }

    kernels.forms(s.sure, Side::kSelf, s.keys);
    for (std::size_t i = 0; i < sure; ++i) found.put(worker, hash(s.keys[i]), s.keys[i]);
    for (std::size_t i = 0, next = sure; i < s.hashes.size(); ++i) {
      if (below.may_hold(s.hashes[i])) questions.put(worker, s.hashes[i], s.siblings[i], s.keys[next++]);
    }
  };
  job.drain(at_level("todo", level), work, {&found, &questions});
}

void answer_questions(Job& job, int level) {
  std::map<std::uint32_t, std::vector<Block>> below;
  for (const Block& block : job.store.spool(at_level("layer", level - 1)).blocks) below[block.shard].push_back(block);
  Sink found = job.sink(at_level("found", level), job.store.number(at_level("shards", level)));
  std::vector tables(job.workers.count(), Padded<KeyTable>{KeyTable(job.width)});
  const auto work = [&](int worker, const std::vector<Block>& blocks) {
    const auto shard = below.find(blocks.front().shard);
    if (shard == below.end()) return;
    load_keys(shard->second, tables[worker]);
    Words scratch;
    for (const Block& block : blocks) {
      const std::span<const Word> pairs = block.read(scratch);
      for (std::size_t at = 0; at < pairs.size(); at += 2 * job.width) {
        const Key asker = pairs.subspan(at + job.width, job.width);
        if (tables[worker].find(pairs.subspan(at, job.width))) found.put(worker, hash(asker), asker);
      }
    }
  };
  job.by_shard(at_level("questions", level), work, {&found});
}

void derive(Job& job, const Layers& layers, int level) {
  const format::Layer& claim = layers.claims[level];
  const std::uint64_t below = level > 0 ? layers.claims[level - 1].size : 0;
  if (!job.store.has(at_level("shards", level))) {
    // A full layer is some five times the one below, and each class is found several times.
    const std::uint32_t shards = job.shards_for(below * (claim.least_extensions == 1 ? 12 : 2));
    job.store.number(at_level("shards", level)) = shards;
    if (level > 0)
      job.store.spool(at_level("todo", level)).blocks = job.store.spool(at_level("layer", level - 1)).blocks;
    const Words chain = chain_key(job.elements);
    const std::uint32_t shard = shard_of(hash(chain), shards);
    if (claim.least_extensions <= 1 && claim.most_edges + 1 >= static_cast<std::uint32_t>(job.elements) &&
        job.cluster.owns(shard)) {
      job.store.add(job.store.spool(at_level("found", level)), shard, chain);
    }
  }
  if (level > 0) {
    list_predecessors(job, layers, level);
    answer_questions(job, level);
  }
  for (const char* what : {"todo", "questions"}) job.store.drop(at_level(what, level));
  job.store.drop(at_level("layer", level - 1));
  job.store.number(at_level("layer-size", level)) = settle(job, at_level("found", level), at_level("layer", level));
}

// The slices of a filter, which is saved and sent a slice at a time.
std::size_t slice_count(Filter& filter) { return (filter.bytes().size() + kSliceBytes - 1) / kSliceBytes; }

Words read_slice(Filter& filter, std::size_t number) {
  const std::span<std::byte> rest = filter.bytes().subspan(number * kSliceBytes);
  Words slice(std::min(kSliceBytes, rest.size()) / sizeof(Word));
  std::memcpy(slice.data(), rest.data(), slice.size() * sizeof(Word));
  return slice;
}

void write_slice(Filter& filter, std::size_t number, std::span<const Word> slice) {
  const std::span<std::byte> rest = filter.bytes().subspan(std::min(number * kSliceBytes, filter.bytes().size()));
  std::copy_n(std::as_bytes(slice).begin(), std::min(slice.size_bytes(), rest.size()), rest.begin());
}

// Each rank has set the bits of its own classes. Shards are ranges of the filter, so most of a rank's copy is empty.
// Only the rest travels, in runs of words after their place in the slice.
void merge_filter(Job& job, Filter& filter) {
  constexpr std::size_t kRun = 64;
  for (std::size_t number = 0; job.cluster.size() > 1 && number < slice_count(filter); ++number) {
    Words slice = read_slice(filter, number);
    const auto run_at = [&](std::size_t place) {
      return std::span(slice).subspan(place, std::min(kRun, slice.size() - place));
    };
    Words runs;
    for (std::size_t place = 0; place < slice.size(); place += kRun) {
      if (std::ranges::all_of(run_at(place), [](Word word) { return word == 0; })) continue;
      runs.push_back(place);
      append(runs, run_at(place));
    }
    runs = job.cluster.concatenate(runs);
    for (auto next = runs.begin(); next != runs.end();) {
      for (Word& word : run_at(*next++)) word |= *next++;
    }
    write_slice(filter, number, slice);
  }
}

void fill_filter(Job& job, int level, Filter& filter) {
  const std::vector<Block>& blocks = job.store.spool(at_level("layer", level)).blocks;
  job.workers.run(blocks.size(), [&](int /*worker*/, std::size_t i) {
    Words scratch;
    const std::span<const Word> keys = blocks[i].read(scratch);
    for (std::size_t at = 0; at < keys.size(); at += job.width) filter.add(hash(keys.subspan(at, job.width)));
  });
}

// The number of a slice serves as its shard.
void save_filter(Job& job, int level, Filter& filter) {
  for (std::size_t number = 0; job.store.persistent() && number < slice_count(filter); ++number) {
    if (!job.cluster.owns(number)) continue;
    job.store.add(job.store.spool(at_level("filter", level)), number, read_slice(filter, number), true);
  }
}

void load_filter(Job& job, int level, Filter& filter) {
  Words scratch;
  for (const Block& block : job.store.spool(at_level("filter", level)).blocks) {
    write_slice(filter, block.shard, block.read(scratch));
  }
}

}  // namespace

Layers derive_layers(Job& job, std::vector<format::Layer> claims,
                     const std::function<void(int, const std::vector<Block>&)>& visit) {
  Layers layers{std::move(claims), {}};
  for (int level = 0; level < std::ssize(layers.claims); ++level) {
    const bool saved = job.store.has(at_level("layer-size", level));
    if (saved) {
      job.time_left.skip("backward", level);
    } else {
      job.begin_step("backward", level, level > 0 ? layers.claims[level - 1].size : 0);
      derive(job, layers, level);
    }
    const std::uint64_t size = layers.claims[level].size = job.store.number(at_level("layer-size", level));
    if (size != 0) job.store.make_room(Filter::bytes_for(size), "the filter of layer " + std::to_string(level));
    Filter& filter = layers.filters.emplace_back(size);
    (saved ? load_filter : fill_filter)(job, level, filter);
    merge_filter(job, filter);
    if (saved) continue;
    if (size != 0) save_filter(job, level, filter);
    if (visit) visit(level, job.store.spool(at_level("layer", level)).blocks);
    job.end_step(size);
  }
  job.store.drop("search/layer");
  return layers;
}

}  // namespace sortcert
