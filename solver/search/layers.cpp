// A level of the backward search is three passes, each of which reads its input in order:
//   1. list the predecessors of the layer below; one whose lighter outcome is in scope becomes a question;
//   2. answer the questions, shard by shard, from that layer;
//   3. drop the repeats, shard by shard.
#include "solver/search/layers.hpp"

#include "solver/search/state.hpp"

namespace sortcert {
namespace {

constexpr std::uint64_t kSliceWordsInFormat2 = 1 << 18;  // which saved no such number
constexpr std::size_t kKeysToErrand = 1 << 12;           // when a filter is built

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
};

void list_predecessors(Passes& passes, Layers& layers, int level) {
  const LayerState layer = LayerState::at(passes.store, level);
  Sink found = passes.sink(layer.found, layer.shards.value());
  Sink questions = passes.sink(layer.questions, LayerState::at(passes.store, level - 1).shards.value());
  Errands errands(passes.team, passes.team.ranks);
  std::vector<Padded<Predecessors>> scratch(errands.slots());
  const auto ask_siblings = [&](int worker, int slot, std::span<const Word> batch, Lookup& lookup) {
    auto& [listed, kept, with_sibling, keys, siblings] = static_cast<Predecessors&>(scratch[slot]);
    Kernels& kernels = passes.team.kernels(worker);
    kernels.predecessors(batch, level, layers.claims[level], layers.least(level - 1), listed);
    kept.clear();
    with_sibling.clear();
    for (const Move& move : listed) (move.light_in_scope ? with_sibling : kept).push_back(move);
    kernels.forms(with_sibling, Side::kLight, siblings);
    lookup.ask(level - 1, siblings);
  };
  const auto put = [&](int worker, int slot, Lookup& lookup) {
    auto& [listed, kept, with_sibling, keys, siblings] = static_cast<Predecessors&>(scratch[slot]);
    const std::size_t sure = kept.size();
    for (std::size_t i = 0; i < with_sibling.size(); ++i) {
      if (lookup.present[i] != 0) kept.push_back(with_sibling[i]);
    }
    passes.team.kernels(worker).forms(kept, Side::kSelf, keys);
    for (std::size_t i = 0; i < sure; ++i) found.put(worker, hash(keys[i]), keys[i]);
    for (std::size_t i = 0, next = sure; i < with_sibling.size(); ++i) {
      if (lookup.present[i] != 0) questions.put(worker, lookup.hashes[i], siblings[i], keys[next++]);
    }
  };
  passes.by_keys(layer.todo, errands, {.filters = layers.filters(), .first_step = ask_siblings, .later_steps = {put}},
                 {&found, &questions});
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

void derive_layer(Passes& passes, Layers& layers, int level) {
  const LayerState layer = LayerState::at(passes.store, level);
  const std::uint64_t size_below = level > 0 ? layers.claims[level - 1].size : 0;
  passes.monitor.begin_step(Phase::kBackward, level, size_below);
  if (!layer.shards) begin_layer(passes, layers.claims[level], level, size_below);
  if (level > 0) {
    const LayerState below = LayerState::at(passes.store, level - 1);
    layers.hold(passes, level - 1, level - 1);
    list_predecessors(passes, layers, level);
    layers.release();
    answer_questions(passes, layer, below);
    below.classes.clear();
  }
  layer.size = passes.deduplicate(layer.found, layer.classes);
}

Filter empty_filter(Passes& passes, const LayerState& layer, int level) {
  const Filter::Shape shape{.classes = layer.size.value(),
                            .slice_words = layer.slice_words.value_or(kSliceWordsInFormat2)};
  return passes.new_filter(shape, passes.team.ranks, "layer " + std::to_string(level));
}

void store_filter(Passes& passes, const LayerState& layer, int level) {
  if (layer.size == 0) return;
  layer.slice_words = Filter::Shape::of(layer.size.value()).slice_words;
  Filter filter = empty_filter(passes, layer, level);
  const std::size_t width = passes.team.width;
  std::vector<Block> pieces;
  for (Block rest : layer.classes.blocks) {
    while (rest.size() != 0) pieces.push_back(rest.take(kKeysToErrand * width));
  }
  Errands errands(passes.team, passes.team.ranks);
  std::vector<const Block*> taken(errands.slots());
  const auto list = [&](int /*worker*/, int slot, Lookup& lookup) {
    Words scratch;
    for (WordReader keys(taken[slot]->read(scratch)); !keys.empty();) lookup.hashes.push_back(hash(keys.next(width)));
  };
  errands.fill(filter, list, pieces.size(), [&](int slot, std::size_t piece) { taken[slot] = &pieces[piece]; });
  passes.team.workers.run(filter.slices(), [&](int /*worker*/, std::size_t slice) {
    if (passes.team.ranks.owns(slice)) passes.store.add(layer.filter, slice, filter.read(slice));
  });
}

Filter load_filter(Passes& passes, int level) {
  const LayerState layer = LayerState::at(passes.store, level);
  Filter filter = empty_filter(passes, layer, level);
  passes.team.workers.run(layer.filter.blocks.size(), [&](int /*worker*/, std::size_t i) {
    Words scratch;
    filter.write(layer.filter.blocks[i].shard, layer.filter.blocks[i].read(scratch));
  });
  return filter;
}

}  // namespace

void Layers::hold(Passes& passes, int lowest, int highest) {
  for (int level = 0; level < std::ssize(claims); ++level) {
    if (level < lowest || level > highest) filters_[level] = {};
  }
  for (int level = lowest; level <= highest && !claims.empty(); ++level) {
    if (filters_[level].empty()) filters_[level] = load_filter(passes, level);
  }
}

void Layers::release() {
  for (Filter& filter : filters_) filter = {};
}

Layers derive_layers(Passes& passes, std::vector<format::Layer> claims, const LayerVisitor& visit) {
  Layers layers;
  layers.claims = std::move(claims);
  for (int level = 0; level < std::ssize(layers.claims); ++level) {
    const LayerState layer = LayerState::at(passes.store, level);
    if (layer.size) {
      passes.monitor.time_left.skip(Phase::kBackward, level);
    } else {
      derive_layer(passes, layers, level);
      store_filter(passes, layer, level);
      if (visit) visit(level, layer.classes.blocks);
      passes.monitor.end_step(*layer.size);
    }
    layers.claims[level].size = *layer.size;
    if (level + 1 == std::ssize(layers.claims)) layer.classes.clear();
  }
  return layers;
}

}  // namespace sortcert
