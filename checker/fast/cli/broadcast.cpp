#include "checker/fast/cli/broadcast.hpp"

namespace sortcert::checker {
namespace {

template <class Number>
Number of_rank_zero(runtime::Ranks& ranks, Number own) {
  return static_cast<Number>(ranks.sum(ranks.leads() ? own : 0));
}

void broadcast_text(runtime::Ranks& ranks, std::string& text) {
  std::vector<char> letters(text.begin(), text.end());
  ranks.broadcast(letters);
  text.assign(letters.begin(), letters.end());
}

}  // namespace

void broadcast_words(runtime::Ranks& ranks, std::vector<std::string>& words) {
  words.resize(of_rank_zero(ranks, words.size()));
  for (std::string& word : words) broadcast_text(ranks, word);
}

// The bindings stop compiling if a field is added.
void broadcast_file(runtime::Ranks& ranks, format::File& file) {
  auto& [start, refutation, strategy] = file.certificate;
  broadcast_text(ranks, file.sha256);
  ranks.broadcast(start.below);
  if (ranks.any(refutation.has_value())) {
    auto& [budget, layers, obligations, nodes] = refutation ? *refutation : refutation.emplace();
    budget = of_rank_zero(ranks, budget);
    ranks.broadcast(layers);
    ranks.broadcast(obligations);
  }
  if (ranks.any(strategy.has_value())) {
    if (!strategy) strategy.emplace();
    strategy->budget = of_rank_zero(ranks, strategy->budget);
  }
}

}  // namespace sortcert::checker
