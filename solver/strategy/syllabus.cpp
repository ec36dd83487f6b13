#include "solver/strategy/syllabus.hpp"

#include "solver/strategy/census.hpp"
#include "solver/strategy/elements.hpp"

namespace sortcert::strategy {
namespace {

// Each further extra makes a game about twice as dear, and so is drawn less often.
int draw_extras(Random& random, float done) {
  const int most = std::min(12, 4 + static_cast<int>(done * 24));
  int extras = random.between(3, std::min(most, 6));
  while (extras < most && random.chance(0.5F)) ++extras;
  return extras;
}

// Merge insertion wastes least at 10, 21 and 42 elements, so openings leave chains of about those lengths.
int draw_chain(Random& random, int most) {
  if (random.chance(0.35F)) return random.between(19, 28);
  if (random.chance(0.45F)) return random.between(40, most);
  return random.between(2, most);
}

WidePoset draw_comb(Random& random, int extras) {
  const int chain = draw_chain(random, kMaxSize - extras);
  const int teeth = random.chance(0.65F) ? 0 : std::min(chain, random.between(extras / 2, extras));
  return comb(chain, teeth, extras - teeth);
}

WidePoset draw_merge(Random& random, int extras) {
  const int shorter = random.between(extras, 2 * extras);
  return WidePoset::two_chains(shorter, random.between(shorter, std::min(4 * shorter, kMaxSize - shorter)));
}

// Elements that are near in number are seldom related, and far ones mostly are.
WidePoset draw_band(Random& random, int extras) {
  WidePoset poset = WidePoset::antichain(random.between(extras + 2, 3 * extras + 2));
  const float reach = random.uniform(2, 5) * static_cast<float>(extras);
  for (int v = 0; v < poset.size; ++v) {
    for (int u = 0; u < v; ++u) {
      if (random.chance(0.1F + static_cast<float>(v - u) / reach)) poset = poset.with(u, v);
    }
  }
  return poset;
}

WidePoset draw_poset(Random& random, int extras) {
  if (random.chance(0.08F)) return draw_merge(random, extras);
  if (random.chance(0.12F)) return draw_band(random, extras);
  return draw_comb(random, extras);
}

}  // namespace

Position draw_exercise(Random& random, float done) {
  while (true) {
    const Parts parts = parts_of(draw_poset(random, draw_extras(random, done))).value_or(Parts{});
    const auto largest = std::ranges::max_element(parts, {}, &Position::count);
    if (largest != parts.end() && countable(*largest)) return *largest;
  }
}

}  // namespace sortcert::strategy
