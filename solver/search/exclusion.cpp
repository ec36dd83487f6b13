#include "solver/search/exclusion.hpp"

#include "solver/search/context.hpp"
#include "solver/search/layers.hpp"

namespace sortcert {

struct Exclusion::Layers {
  std::vector<format::Layer> claims;
  std::vector<KeyTable> classes;
};

Exclusion::Exclusion(int elements, const std::vector<format::Layer>& claims, const RunOptions& options) {
  RunOptions alone = options;
  alone.ranks = nullptr;
  SearchContext context(elements, alone);
  const std::size_t width = key_words(elements);
  context.monitor.progress.budget = static_cast<int>(claims.size()) - 1;
  auto layers = std::make_shared<Layers>(Layers{.claims = claims, .classes = {}});
  derive_layers(context.passes, claims, [&](int level, const std::vector<Block>& blocks) {
    const std::uint64_t size = count_words(blocks) / width;
    if (size != claims[level].size) {
      throw Error(Status::kRejected, "layer " + std::to_string(level) + " has " + std::to_string(size) +
                                         " classes, not the " + std::to_string(claims[level].size) +
                                         " that the certificate claims");
    }
    // The keys may briefly be there twice, and the slots take up to 24 bytes a class.
    context.store.make_room(size * (2 * width * sizeof(Word) + 24), "layer " + std::to_string(level));
    load_keys(blocks, layers->classes.emplace_back(width));
  });
  layers_ = std::move(layers);
}

bool Exclusion::excluded(const Poset& poset, int level) const {
  if (level < 0 || level >= std::ssize(layers_->claims)) return false;
  const format::Layer& claim = layers_->claims[level];
  return poset.covers().size() <= claim.most_edges && extensions(poset) >= claim.least_extensions &&
         !layers_->classes[level].find(make_kernels(poset.size)->key_of(poset));
}

}  // namespace sortcert
