// A level of the backward search is three passes, each of which reads its input in order:
//   1. list the predecessors of the layer below; one whose lighter outcome is in scope becomes a question;
//   2. answer the questions, shard by shard, from that layer;
//   3. drop the repeats, shard by shard.
#include "solver/search/layers.hpp"

#include "solver/search/state.hpp"

namespace sortcert {
namespace {

constexpr std::size_t kSliceWords = 1 << 18;  // of a filter, as it is saved

// Keys found for each class of the layer below. A full layer is some five times that one, and each class is found
// several times.
constexpr std::uint64_t kFoundInFullLayer = 12;
constexpr std::uint64_t kFoundInBand = 2;

struct Predecessors {
  std::vector<Move> listed;
  std::vector<Move> kept;
  std::vector<Move> with_sibling;  // in scope, and so perhaps excluded
  Keys keys;
  Keys siblings;
  std::vector<std::uint64_t> hashes;  // of the siblings
};

void list_predecessors(Passes& passes, const Layers& layers, int level) {
  const LayerState layer = LayerState::at(passes.store, level);
  Sink found = passes.sink(layer.found, layer.shards.value());
  Sink questions = passes.sink(layer.questions, LayerState::at(passes.store, level - 1).shards.value());
  const Filter& below = layers.filters[level - 1];
  std::vector<Padded<Predecessors>> scratch(passes.team.workers.count());
  const auto work = [&](int worker, std::span<const Word> batch) {
    auto& [listed, kept, with_sibling, keys, siblings, hashes] = static_cast<Predecessors&>(scratch[worker]);
    Kernels& kernels = passes.team.kernels(worker);
    kernels.predecessors(batch, level, layers.claims[level], layers.least(level - 1), listed);
    kept.clear();
    with_sibling.clear();
    for (const Move& move : listed) (move.light_in_scope ? with_sibling : kept).push_back(move);
    const std::size_t sure = kept.size();

    kernels.forms(with_sibling, Side::kLight, siblings);
    below.prefetch(siblings, hashes);
    for (std::size_t i = 0; i < hashes.size(); ++i) {
      if (below.may_hold(hashes[i])) kept.push_back(with_sibling[i]);
    }

    kernels.forms(kept, Side::kSelf, keys);
    for (std::size_t i = 0; i < sure; ++i) found.put(worker, hash(keys[i]), keys[i]);
    for (std::size_t i = 0, next = sure; i < hashes.size(); ++i) {
      if (below.may_hold(hashes[i])) questions.put(worker, hashes[i], siblings[i], keys[next++]);
    }
  };
  passes.by_keys(layer.todo, work, {&found, &questions});
}

void answer_questions(Passes& passes, const LayerState& layer, const LayerState& below) {
  const std::size_t width = passes.team.width;
  std::map<std::uint32_t, std::vector<Block>> shards;
  for (const Block& block : below.classes.blocks) shards[block.shard].push_back(block);
  Sink found = passes.sink(layer.found, layer.shards.value());
  std::vector tables(passes.team.workers.count(), Padded<KeyTable>{KeyTable(width)});
  const auto work = [&](int worker, const std::vector<Block>& blocks) {
    const auto shard = shards.find(blocks.front().shard);
    if (shard == shards.end()) return;
    load_keys(shard->second, tables[worker]);
    Words scratch;
    for (const Block& block : blocks) {
      const std::span<const Word> pairs = block.read(scratch);
      for (std::size_t at = 0; at < pairs.size(); at += 2 * width) {
        const Key asker = pairs.subspan(at + width, width);
        if (tables[worker].find(pairs.subspan(at, width))) found.put(worker, hash(asker), asker);
      }
    }
  };
  passes.by_shard(layer.questions, work, {&found});
}

void begin_layer(Passes& passes, const format::Layer& claim, int level, std::uint64_t size_below) {
  const LayerState layer = LayerState::at(passes.store, level);
  const bool full = claim.least_extensions <= 1;
  layer.shards = passes.shards_for(size_below * (full ? kFoundInFullLayer : kFoundInBand));
  if (level > 0) layer.todo.blocks = LayerState::at(passes.store, level - 1).classes.blocks;
  const Words chain = chain_key(passes.team.elements);
  const std::uint32_t shard = shard_of(hash(chain), *layer.shards);
  const bool chain_in_scope = full && claim.most_edges + 1 >= static_cast<std::uint32_t>(passes.team.elements);
  if (chain_in_scope && passes.team.ranks.owns(shard)) passes.store.add(layer.found, shard, chain);
}

void derive_layer(Passes& passes, const Layers& layers, int level) {
  const LayerState layer = LayerState::at(passes.store, level);
  const std::uint64_t size_below = level > 0 ? layers.claims[level - 1].size : 0;
  passes.monitor.begin_step(Phase::kBackward, level, size_below);
  if (!layer.shards) begin_layer(passes, layers.claims[level], level, size_below);
  if (level > 0) {
    const LayerState below = LayerState::at(passes.store, level - 1);
    list_predecessors(passes, layers, level);
    answer_questions(passes, layer, below);
    below.classes.clear();
  }
  layer.size = passes.deduplicate(layer.found, layer.classes);
}

Filter empty_filter(Passes& passes, std::uint64_t classes, int level) {
  if (classes != 0) passes.store.make_room(Filter::bytes_for(classes), "the filter of layer " + std::to_string(level));
  return Filter(classes);
}

Filter build_filter(Passes& passes, const LayerState& layer, int level) {
  Filter filter = empty_filter(passes, layer.size.value(), level);
  const std::size_t width = passes.team.width;
  passes.team.workers.run(layer.classes.blocks.size(), [&](int /*worker*/, std::size_t i) {
    passes.team.guard(0);
    Words scratch;
    const std::span<const Word> keys = layer.classes.blocks[i].read(scratch);
    for (std::size_t at = 0; at < keys.size(); at += width) filter.add(hash(keys.subspan(at, width)));
  });
  filter.merge(passes.team.ranks);
  if (!passes.store.persistent() || layer.size == 0) return filter;
  for (std::size_t slice = 0; slice * kSliceWords < filter.words(); ++slice) {
    if (!passes.team.ranks.owns(slice)) continue;
    passes.store.add(layer.filter, slice, filter.read(slice * kSliceWords, kSliceWords), Store::Place::kDisk);
  }
  return filter;
}

Filter load_filter(Passes& passes, const LayerState& layer, int level) {
  Filter filter = empty_filter(passes, layer.size.value(), level);
  Words scratch;
  for (const Block& slice : layer.filter.blocks) filter.write(slice.shard * kSliceWords, slice.read(scratch));
  filter.merge(passes.team.ranks);
  return filter;
}

}  // namespace

Layers derive_layers(Passes& passes, std::vector<format::Layer> claims, const LayerVisitor& visit) {
  Layers layers{.claims = std::move(claims), .filters = {}};
  for (int level = 0; level < std::ssize(layers.claims); ++level) {
    const LayerState layer = LayerState::at(passes.store, level);
    if (layer.size) {
      passes.monitor.time_left.skip(Phase::kBackward, level);
      layers.filters.push_back(load_filter(passes, layer, level));
    } else {
      derive_layer(passes, layers, level);
      layers.filters.push_back(build_filter(passes, layer, level));
      if (visit) visit(level, layer.classes.blocks);
      passes.monitor.end_step(*layer.size);
    }
    layers.claims[level].size = *layer.size;
    if (level + 1 == std::ssize(layers.claims)) layer.classes.clear();
  }
  return layers;
}

}  // namespace sortcert
