// The scales and shifts here only bring each feature to about -1 .. 1, where a network learns best.
#include "solver/strategy/features.hpp"

#include <cmath>

namespace sortcert::strategy {
namespace {

// Where a logarithm lies between two whole numbers: two triangle waves, a quarter of a period apart.
struct Phase {
  explicit Phase(float log) : first(wave(log)), second(wave(log + 0.25F)) {}
  static float wave(float x) { return 4 * std::abs(x - static_cast<float>(static_cast<int>(x)) - 0.5F) - 1; }

  float first;
  float second;
};

float log_of(int count) {
  static const auto logs = [] {
    std::array<float, kMaxGaps + kMaxExtras + 1> table{};
    for (std::size_t i = 1; i < table.size(); ++i) table[i] = binary_log(static_cast<float>(i));
    return table;
  }();
  return logs[count];
}

// The part of a comparison that binary search wastes among that many places.
float waste(int places) { return static_cast<float>(search_cost(places)) - log_of(places); }

float capped(int count, int most) { return static_cast<float>(std::min(count, most)) / static_cast<float>(most); }

// How an extra stands to the others.
struct Company {
  int rivals = 0;  // incomparable
  int under = 0;   // comparable, yet sharing an element of the chain that neither has met
  int over = 0;
  int same_ends = 0;
  float inside = 0;  // the rivals expected in its gaps
  float mixing = 0;
  float most_mixing = 0;
};

Company company_of(const Position& part, const Census& census, int x, Bearing* bearings) {
  const Extra& extra = part.extras[x];
  Company company;
  for (int y = 0; y < part.count; ++y) {
    const Extra& other = part.extras[y];
    Bearing& bearing = bearings[y] = {};
    if (y == x) continue;
    bearing.inside = census.up_to(y, extra.high) - census.up_to(y, extra.low) + census.in_gap(y, extra.low);
    if (!part.related(x, y)) {
      bearing.mixing = 4 * census.before(x, y) * census.before(y, x);
      ++company.rivals;
      company.same_ends += (other.low == extra.low ? 1 : 0) + (other.high == extra.high ? 1 : 0);
      company.inside += bearing.inside;
      company.mixing += bearing.mixing;
      company.most_mixing = std::max(company.most_mixing, bearing.mixing);
    } else if (std::min(extra.high, other.high) > std::max(extra.low, other.low)) {
      ++(part.less(y, x) ? company.under : company.over);
    }
  }
  return company;
}

// How an extra is spread over its gaps, which are scaled to -1/2 .. 1/2.
struct Spread {
  float squares = 0;
  float mean = 0;
  float moment = 0;
  float peak = 0;
  float imbalance = 1;  // of its most even comparison with the chain
};

Spread spread_of(const Extra& extra, const Census& census, int x) {
  const float step = 1 / static_cast<float>(extra.places());
  float place = (step - 1) / 2;
  Spread spread;
  for (int gap = extra.low; gap <= extra.high; ++gap) {
    const float share = census.in_gap(x, gap);
    spread.squares += share * share;
    spread.mean += share * place;
    spread.moment += share * place * place;
    spread.peak = std::max(spread.peak, share);
    spread.imbalance = std::min(spread.imbalance, std::abs(2 * census.up_to(x, gap) - 1));
    place += step;
  }
  return spread;
}

std::array<float, kExtraFeatures> describe_extra(const Position& part, const Census& census, int x,
                                                 const Company& company) {
  const Extra& extra = part.extras[x];
  const Spread spread = spread_of(extra, census, x);
  const int places = extra.places();
  const int crowded = places + company.rivals;
  const int half = 1 << (search_cost(places) - 1);
  const int room = 2 * half - places;
  const auto width = static_cast<float>(places);
  const float low_half = census.up_to(x, extra.low + half - 1);
  const float high_half = 1 - census.up_to(x, extra.high - half);
  const float low_end = census.in_gap(x, extra.low) * width;
  const float high_end = census.in_gap(x, extra.high) * width;
  const float entropy = -binary_log(spread.squares);
  const float expected = binary_log(width + company.inside);
  const Phase of_places(log_of(places));
  const Phase of_crowded(log_of(crowded));
  const Phase of_entropy(entropy);
  const Phase of_expected(expected);
  return {log_of(places) / 2 - 1.5F,
          4 / width - 0.5F,
          2 * width / static_cast<float>(part.gaps) - 1,
          of_places.first,
          of_places.second,
          of_crowded.first,
          of_crowded.second,
          of_entropy.first,
          of_entropy.second,
          of_expected.first,
          of_expected.second,
          2 * waste(places) - 1,
          2 * waste(crowded) - 1,
          2 * capped(room, 4) - 1,
          capped(std::max(room - company.rivals, -3), 3),
          2 * (log_of(crowded) - log_of(places)) - 0.5F,
          3 * (expected - log_of(places)) - 0.5F,
          3 * (log_of(places) - entropy) - 0.5F,
          8 * std::abs(spread.mean) - 0.5F,
          40 * spread.moment - 3,
          2 * binary_log(spread.peak * width) - 1,
          4 * spread.imbalance - 0.5F,
          6 * std::max(low_half, high_half) - 4.5F,
          6 * std::min(low_half, high_half) - 4,
          3 * std::min(low_end, high_end) - 1.5F,
          binary_log(0.25F + std::max(low_end, high_end)),
          log_of(1 + company.rivals) - 1.5F,
          log_of(1 + company.under + company.over) - 0.5F,
          2 * capped(std::min(company.under, company.over), 2),
          log_of(1 + company.same_ends) - 1,
          binary_log(1 + company.mixing) - 1,
          2 * company.most_mixing - 1};
}

}  // namespace

void describe(const Position& part, const Census& census, std::optional<int> insertion, Features& features) {
  features.extras.resize(part.count);
  features.bearings.resize(static_cast<std::size_t>(part.count) * part.count);
  float apart = 0;  // log2 of the extensions, were the extras not to meet
  int first_cost = 0;
  int last_cost = 0;
  for (int x = 0; x < part.count; ++x) {
    const Company company = company_of(part, census, x, &features.bearings[static_cast<std::size_t>(x) * part.count]);
    features.extras[x] = describe_extra(part, census, x, company);
    apart += log_of(part.extras[x].places());
    first_cost += search_cost(part.extras[x].places());
    last_cost += search_cost(part.extras[x].places() + company.rivals);
  }
  const float information = binary_log(census.extensions());
  const float rounded = std::ceil(information);
  const auto beyond = [&](float cost) { return std::clamp(cost - information, -6.0F, 6.0F) / 2; };
  const float inserted = insertion ? static_cast<float>(*insertion) : static_cast<float>(first_cost + last_cost) / 2;
  const Phase phase(information);
  features.whole = {2 * (rounded - information) - 1,
                    phase.first,
                    phase.second,
                    information / 12 - 1.5F,
                    std::max(0.0F, 2 - information / 4),
                    log_of(part.count) - 2,
                    2 * capped(part.count, 12) - 1,
                    log_of(part.gaps) - 4,
                    beyond(apart),
                    beyond(static_cast<float>(first_cost)) - 1,
                    beyond(static_cast<float>(last_cost)) - 1,
                    beyond(inserted) - 1,
                    inserted - rounded <= 1 ? 1.0F : 0.0F,
                    inserted - rounded <= 2 ? 1.0F : 0.0F,
                    insertion ? 0.0F : 1.0F,
                    part.count == 2 ? 1.0F : 0.0F};
}

}  // namespace sortcert::strategy
