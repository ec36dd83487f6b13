// Adds up the levels, and recovers the band from the thresholds.
#include "solver/explain/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "format/check_cost.hpp"
#include "runtime/units.hpp"
#include "solver/explain/counts.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

// Whether t_r = ceil(2^r * numerator / denominator) at every level from `first` up. The fraction is at most 1.
bool follows_band(const std::vector<format::Layer>& layers, std::size_t first, Count numerator, Count denominator) {
  Count whole = numerator / denominator;
  Count rest = numerator % denominator;
  for (std::size_t r = 0; r < layers.size(); ++r) {
    if (r >= first && layers[r].least_extensions != whole + (rest != 0 ? 1 : 0)) return false;
    whole = 2 * whole + 2 * rest / denominator;
    rest = 2 * rest % denominator;
  }
  return true;
}

std::optional<std::string> band_of(const std::vector<format::Layer>& layers, std::size_t first) {
  constexpr int kMostDigits = 12;
  const double top = fill(layers.back().least_extensions, static_cast<int>(layers.size()) - 1);
  if (first == layers.size() || top > 1) return std::nullopt;
  for (int digits = 0; digits <= kMostDigits; ++digits) {
    const double scale = std::pow(10, digits);
    for (const double numerator : {std::floor(top * scale), std::ceil(top * scale)}) {
      if (follows_band(layers, first, static_cast<Count>(numerator), static_cast<Count>(scale))) {
        return fmt::format("{:.{}f}", numerator / scale, digits);
      }
    }
  }
  return std::nullopt;
}

std::string lower_bound_argument(int budget, const Summary& summary) {
  const Count answers = Count{1} << budget;
  if (summary.by_counting) {
    return fmt::format("With {} there are at most {} of answers, too few to tell those orders apart. ",
                       counted(budget, "comparison"), counted(answers, "sequence"));
  }
  std::string text = fmt::format(
      "With {} there are up to {} of answers, so counting alone does not rule that budget out. An adversary does: "
      "it answers each comparison so that the poset of known relations cannot be sorted in the comparisons that "
      "remain. It has won once the poset is closed: when r comparisons remain and more than 2^r orders still fit",
      counted(budget, "comparison"), counted(answers, "sequence"));
  if (summary.levels[0].layer) {
    text += fmt::format(
        ", or when the poset is in scope but missing from layer r. The layers, {} in all, come from a search "
        "backward from the chain, and hold every sortable poset in scope",
        counted(summary.layer_posets, "poset"));
  }
  text += ". The adversary gives an answer that closes the poset if there is one, ";
  if (summary.lemmas != 0) text += fmt::format("else a lemma of the tree (it lists {}), ", grouped(summary.lemmas));
  text += "else the answer that leaves more orders";
  return text + fmt::format(". A check follows every comparison against this adversary, through at most {}. ",
                            counted(summary.obligations, "poset"));
}

}  // namespace

Summary::Summary(const DecodedCertificate& certificate) {
  const Tree& highest = certificate.tree(certificate.strategy ? Side::kStrategy : Side::kRefutation);
  extensions = extensions_at(highest, 0);
  levels.resize(highest.budget() + 1);
  if (const auto& tree = certificate.refutation) {
    const Count orders = sortcert::extensions(Poset::from(certificate.start));
    start_fill = fill(orders, tree->budget());
    by_counting = orders > Count{1} << tree->budget();
    for (std::uint32_t id = 0; id < tree->size(); ++id) {
      ++levels[tree->level(id)].tree_nodes;
      levels[tree->level(id)].lemmas += (*tree)[id].lemma ? 1 : 0;
    }
    const auto& bounds = certificate.file.certificate.refutation->obligations;
    for (std::size_t r = 0; r < bounds.size(); ++r) levels.at(r).obligations = bounds[r];
  }
  if (const auto& tree = certificate.strategy) {
    for (std::uint32_t id = 0; id < tree->size(); ++id) ++levels[tree->level(id)].strategy_nodes;
  }
  if (const auto& layers = certificate.layers(); !layers.empty()) {
    for (std::size_t r = 0; r < layers.size(); ++r) levels.at(r).layer = layers[r];
    std::size_t full = 0;
    while (full < layers.size() && layers[full].least_extensions <= 1) ++full;
    if (full > 0) full_layers = static_cast<int>(full) - 1;
    band = band_of(layers, full);
  }
  Count level_below = 0;
  for (const Level& level : levels) {
    const Count layer = level.layer ? level.layer->size : 0;
    layer_posets += layer;
    obligations += level.obligations;
    tree_nodes += level.tree_nodes;
    lemmas += level.lemmas;
    strategy_nodes += level.strategy_nodes;
    widest = std::max(widest, level_below + layer + level.obligations);
    level_below = layer + level.obligations;
  }
}

double fill(Count extensions, int level) { return std::ldexp(static_cast<double>(extensions), -level); }

std::string cost_in_words(const DecodedCertificate& certificate, int threads) {
  using runtime::as_bytes;
  constexpr double kNotableBytes = 1 << 20;  // below this, a work directory saves nothing
  const format::CheckCost cost = format::check_cost(certificate.file.certificate, threads);
  const std::string time = cost.seconds < 1 ? "under a second" : runtime::as_duration(cost.seconds);
  const std::string in_memory = fmt::format("{} of processor time and {} of memory", time, as_bytes(cost.memory));
  if (cost.disk < kNotableBytes) return in_memory + ", and no disk";
  return fmt::format("{}, or with a work directory {} of memory and {} of disk", in_memory,
                     as_bytes(cost.memory_with_work_dir), as_bytes(cost.disk));
}

std::string argument(const DecodedCertificate& certificate, const Summary& summary) {
  const std::string elements = counted(certificate.start.size, "element");
  const std::string orders = counted(summary.extensions, "order");
  std::string text = certificate.start.pairs() == 0
                         ? fmt::format("Sorting {} means finding the true order among {}. ", elements, orders)
                         : fmt::format(
                               "Sorting the poset P, of {}, means finding the true order among the {} that its "
                               "relations allow. ",
                               elements, orders);
  if (certificate.refutation) text += lower_bound_argument(certificate.refutation->budget(), summary);
  if (certificate.start.is_chain()) {
    text += "That takes no comparison. ";
  } else if (certificate.strategy) {
    text += fmt::format(
        "A strategy of {} names a comparison for each poset that it can meet, up to isomorphism and "
        "duality, and always reaches a chain within {}. ",
        counted(summary.strategy_nodes, "node"), counted(certificate.strategy->budget(), "comparison"));
  }
  text.pop_back();
  return text;
}

}  // namespace sortcert::explain
