#include "solver/plan/band.hpp"

#include <algorithm>

#include "format/error.hpp"

namespace sortcert {
namespace {

constexpr std::uint64_t kTaperStep = Fill::kOne / 50;

// The least count from fill * 2^level on. That is whole + rest / kOne, by doubling, since the product may not fit.
Count threshold(Fill fill, int level) {
  Count whole = fill.billionths / Fill::kOne;
  std::uint64_t rest = fill.billionths % Fill::kOne;
  for (int i = 0; i < level; ++i) {
    whole = 2 * whole + 2 * rest / Fill::kOne;
    rest = 2 * rest % Fill::kOne;
  }
  return whole + (rest != 0 ? 1 : 0);
}

}  // namespace

Fill Fill::parse(const std::string& decimal) {
  std::uint64_t value = 0;
  std::uint64_t unit = 0;  // of the last digit, once past the point
  bool valid = true;
  for (const char letter : decimal) {
    if (letter == '.' && unit == 0) {
      unit = kOne;
    } else if (letter < '0' || letter > '9' || unit == 1 || value > kOne) {
      valid = false;
    } else if (unit == 0) {
      value = value * 10 + (letter - '0') * kOne;
    } else {
      unit /= 10;
      value += (letter - '0') * unit;
    }
  }
  if (!valid || value == 0 || value > kOne) {
    throw Error(Status::kUsage,
                "the band must be a decimal above 0 and at most 1, with at most nine places, such as 0.83");
  }
  return {.billionths = value};
}

std::string Fill::decimal() const {
  if (billionths == kOne) return "1";
  const std::string digits = std::to_string(kOne + billionths).substr(1);
  return "0." + digits.substr(0, digits.find_last_not_of('0') + 1);
}

Fill Band::fill_at(int level) const {
  const std::uint64_t widening = kTaperStep * std::max(taper - level, 0);
  return {.billionths = fill.billionths - std::min(fill.billionths, widening)};
}

std::vector<format::Layer> Band::claims(const Poset& start, int budget) const {
  std::vector<format::Layer> layers;
  const auto edges = static_cast<int>(start.covers().size());
  for (int level = 0; has_layers() && level <= budget; ++level) {
    const Count least = level <= full_layers ? 1 : std::max<Count>(threshold(fill_at(level), level), 1);
    layers.push_back({.least_extensions = least, .most_edges = static_cast<std::uint32_t>(edges + budget - level)});
  }
  return layers;
}

}  // namespace sortcert
