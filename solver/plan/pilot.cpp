// A class of layer r is the end of r steps back from the chain, whose losses of fill together stay inside the band.
// So a layer grows like a volume, with a power of the band's width that is proportional to r. The power and the offset
// are fitted to the layers for 13, 14 and 16 elements.
#include "solver/plan/pilot.hpp"

#include <cmath>

#include "solver/plan/sample.hpp"
#include "solver/search/layers.hpp"

namespace sortcert {
namespace {

constexpr Band kNarrow{.fill = {970'000'000}, .full_layers = 3};
constexpr double kOffset = 0.16;
constexpr int kMostElements = 16;  // a larger pilot would take minutes

std::vector<double> narrow_layers(SearchContext& context, const Poset& start, int budget) {
  RunOptions options = context.options;
  if (options.progress) {
    options.progress = [&](Progress step) {
      step.budget = context.monitor.progress.budget;
      step.phase = Phase::kSample;
      step.finished = false;
      context.options.progress(step);
    };
  }
  SearchContext own(start.size, options);
  std::vector<double> sizes;
  for (const format::Layer& layer : derive_layers(own.passes, kNarrow.claims(start, budget)).claims) {
    sizes.push_back(static_cast<double>(layer.size));
  }
  return sizes;
}

std::vector<double> narrow_layers(SearchContext& context, int elements) {
  const Poset start = Poset::antichain(elements);
  return narrow_layers(context, start, counting_bound(start));
}

// Of a layer, from the narrow band to this fill.
double growth_to(Fill fill, int level) {
  // The power 5/8, by square roots, which round alike everywhere.
  const double root = std::sqrt((1 - fill.share() + kOffset) / (1 - kNarrow.fill.share() + kOffset));
  const double step = root * std::sqrt(std::sqrt(root));
  double factor = 1;
  for (int i = 0; i < level; ++i) factor *= step;
  return factor;
}

}  // namespace

Pilot::Pilot(SearchContext& context, const Poset& start, int budget) {
  if (start.size <= kMostElements) {
    sizes_ = narrow_layers(context, start, budget);
    return;
  }
  // Each further element moves the layers up by about a level, and multiplies them as the last one did.
  const std::vector<double> last = narrow_layers(context, kMostElements);
  const double growth = total(last) / total(narrow_layers(context, kMostElements - 1));
  const int more = start.size - kMostElements;
  double factor = 1;
  for (int i = 0; i < more; ++i) factor *= growth;
  for (int level = 0; level <= budget; ++level) {
    const int from = level <= kNarrow.full_layers ? level : std::max(level - more, kNarrow.full_layers + 1);
    const double size = from < std::ssize(last) ? last[from] : 0;
    sizes_.push_back(level - more > kNarrow.full_layers ? size * factor : size);
  }
}

std::vector<double> Pilot::layers(const Band& band) const {
  std::vector<double> sizes(sizes_.size());
  for (int level = 0; band.has_layers() && level < std::ssize(sizes); ++level) {
    if (level > band.full_layers) {
      sizes[level] = sizes_[level] * growth_to(band.fill_at(level), level);
    } else if (level <= kNarrow.full_layers) {
      sizes[level] = sizes_[level];
    } else if (sizes[level - 2] > 0) {
      // Each full layer grows a little less than the one before, and holds all of it.
      sizes[level] = sizes[level - 1] * std::max(sizes[level - 1] / sizes[level - 2] * 0.95, 1.0);
    }
  }
  return sizes;
}

}  // namespace sortcert
