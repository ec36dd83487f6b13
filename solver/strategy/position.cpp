#include "solver/strategy/position.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "solver/strategy/arithmetic.hpp"
#include "solver/strategy/elements.hpp"

namespace sortcert::strategy {
namespace {

// Adds x < y and all that follows.
void relate_extras(Position& position, int x, int y) {
  const Extra lesser = position.extras[x];
  const Extra greater = position.extras[y];
  const std::uint32_t down = lesser.below | bit(x);
  for (int z = 0; z < position.count; ++z) {
    Extra& extra = position.extras[z];
    if ((down & bit(z)) != 0) extra.high = std::min(extra.high, greater.high);
    if (z == y || position.less(y, z)) {
      extra.low = std::max(extra.low, lesser.low);
      extra.below |= down;
    }
  }
}

void relate_to_chain(Position& position, int x, std::uint8_t element, bool less) {
  for (int z = 0; z < position.count; ++z) {
    Extra& extra = position.extras[z];
    if (less && (z == x || position.less(z, x))) extra.high = std::min(extra.high, element);
    if (!less && (z == x || position.less(x, z))) extra.low = std::max<std::uint8_t>(extra.low, element + 1);
  }
}

void relate_through_chain(Position& position) {
  for (int y = 0; y < position.count; ++y) {
    std::uint32_t lower = 0;
    for (int x = 0; x < position.count; ++x) lower |= position.extras[x].high < position.extras[y].low ? bit(x) : 0;
    position.extras[y].below |= lower;
  }
}

// Extra x has found its gap, and joins the chain.
void absorb(Position& position, int x) {
  const std::uint32_t lower = position.extras[x].below;
  int kept = 0;
  for (int y = 0; y < position.count; ++y) {
    if (y == x) continue;
    Extra extra = position.extras[y];
    if ((lower & bit(y)) == 0) ++extra.high;
    if ((extra.below & bit(x)) != 0) ++extra.low;
    extra.below = (extra.below & first_bits(x)) | (extra.below >> 1 & ~first_bits(x));
    position.extras[kept++] = extra;
  }
  position.count = kept;
  ++position.gaps;
}

Position dual_of(const Position& position) {
  Position dual = position;
  dual.flipped = !position.flipped;
  for (int x = 0; x < position.count; ++x) {
    dual.extras[x].low = position.gaps - 1 - position.extras[x].high;
    dual.extras[x].high = position.gaps - 1 - position.extras[x].low;
    dual.extras[x].below = 0;
  }
  for (int y = 0; y < position.count; ++y) {
    for (const int x : Members(position.extras[y].below)) dual.extras[x].below |= bit(y);
  }
  return dual;
}

// Rises along every relation between extras.
int height(const Extra& extra) { return (extra.low + extra.high) * kMaxExtras + ones(extra.below); }

// Numbers the extras by height. Ties go by a hash of the extras above, and then by the new numbers of those below.
void renumber(Position& position) {
  constexpr int kHashBits = 40;
  const Position old = position;
  std::array<std::uint64_t, kMaxExtras> ranks;
  for (int x = 0; x < old.count; ++x) ranks[x] = old.extras[x].low;
  for (const Extra& extra : old.members()) {
    const std::uint64_t colour = scramble(height(extra) * kMaxGaps + extra.low);
    for (const int x : Members(extra.below)) ranks[x] += colour;
  }
  std::array<std::uint8_t, kMaxExtras> order;
  for (int x = 0; x < old.count; ++x) {
    ranks[x] = static_cast<std::uint64_t>(height(old.extras[x])) << kHashBits | ranks[x] % (1ULL << kHashBits);
    int place = x;
    for (; place > 0 && ranks[order[place - 1]] > ranks[x]; --place) order[place] = order[place - 1];
    order[place] = x;
  }
  std::array<std::uint32_t, kMaxExtras> new_bit;
  for (int i = 0; i < old.count; ++i) {
    Extra extra = old.extras[order[i]];
    extra.below = 0;
    for (const int x : Members(old.extras[order[i]].below)) extra.below |= new_bit[x];
    int place = i;
    while (place > 0 && ranks[order[place - 1]] == ranks[order[place]] &&
           position.extras[place - 1].below > extra.below) {
      position.extras[place] = position.extras[place - 1];
      std::swap(order[place - 1], order[place]);
      new_bit[order[place]] = bit(place);
      --place;
    }
    position.extras[place] = extra;
    new_bit[order[place]] = bit(place);
  }
}

void normalize(Position& part) {
  if (part.count == 1) return;
  std::uint64_t upright = 0;
  std::uint64_t mirrored = 0;
  for (const Extra& extra : part.members()) {
    upright += scramble(extra.low * kMaxGaps + extra.high);
    mirrored += scramble((part.gaps - 1 - extra.high) * kMaxGaps + part.gaps - 1 - extra.low);
  }
  if (mirrored < upright) part = dual_of(part);
  renumber(part);
  if (mirrored != upright) return;
  Position dual = dual_of(part);
  renumber(dual);
  if (dual.key() < part.key()) part = dual;
}

// The least set of extras at the bottom of `rest` that no comparison ties to the others.
std::uint32_t lowest_part(const Position& position, std::uint32_t rest) {
  int first = std::countr_zero(rest);
  while ((position.extras[first].below & rest) != 0) first = std::countr_zero(position.extras[first].below & rest);
  std::uint32_t part = bit(first);
  int top = position.extras[first].high;
  for (std::uint32_t before = 0; part != before && part != rest;) {
    before = part;
    for (const int y : Members(rest & ~part)) {
      const Extra& extra = position.extras[y];
      if ((part & ~extra.below) == 0 && extra.low >= top) continue;
      part |= bit(y);
      top = std::max<int>(top, extra.high);
    }
  }
  return part;
}

// Appends the part that holds `set`, above `lower` other extras.
void append_part(const Position& whole, std::uint32_t set, int lower, Parts& parts) {
  int low = kMaxGaps;
  int high = 0;
  for (const int x : Members(set)) {
    low = std::min<int>(low, whole.extras[x].low);
    high = std::max<int>(high, whole.extras[x].high);
  }
  Position& part = parts.emplace_back();
  part.gaps = high - low + 1;
  const bool alone = set == first_bits(whole.count);
  for (const int x : Members(set)) {
    Extra extra = whole.extras[x];
    extra.low -= low;
    extra.high -= low;
    if (!alone) {
      extra.below = 0;
      for (const int y : Members(whole.extras[x].below & set)) extra.below |= bit(ones(set & first_bits(y)));
    }
    part.extras[part.count++] = extra;
  }
  part.flipped = whole.flipped;
  part.offset = whole.offset + (whole.flipped ? whole.size() - low - lower - part.size() : low + lower);
  normalize(part);
}

void append_parts(Position& position, Parts& parts) {
  for (int x = 0; x < position.count;) {
    if (position.extras[x].places() == 1) {
      absorb(position, x);
    } else {
      ++x;
    }
  }
  int lower = 0;
  for (std::uint32_t rest = first_bits(position.count); rest != 0;) {
    const std::uint32_t set = lowest_part(position, rest);
    append_part(position, set, lower, parts);
    lower += parts.back().count;
    rest &= ~set;
  }
}

}  // namespace

std::uint64_t Position::key() const {
  std::uint64_t hash = gaps;
  for (const Extra& extra : members()) {
    hash = scramble(hash ^ (std::uint64_t{extra.below} << 24 | extra.high << 16 | extra.low << 8));
  }
  return hash;
}

std::optional<Parts> parts_of(const WidePoset& poset) {
  const Set chain = longest_chain(poset, everything(poset));
  const Elements names = elements_of(everything(poset) & ~chain);
  if (names.size() > kMaxExtras) return std::nullopt;
  Position position{.count = static_cast<int>(names.size()), .gaps = ones(chain) + 1};
  for (int x = 0; x < position.count; ++x) {
    Extra& extra = position.extras[x];
    extra.name = names[x];
    extra.low = ones(poset.below[extra.name] & chain);
    extra.high = ones(chain & ~poset.above[extra.name]);
    for (int y = 0; y < position.count; ++y) extra.below |= poset.less(names[y], extra.name) ? bit(y) : 0;
  }
  Parts parts;
  append_parts(position, parts);
  return parts;
}

void append_outcome(const Position& part, Move move, bool less, Parts& parts) {
  Position outcome = part;
  if (move.with_chain) {
    assert(part.extras[move.extra].low <= move.other && move.other < part.extras[move.extra].high);
    relate_to_chain(outcome, move.extra, move.other, less);
  } else {
    assert(move.extra != move.other && !part.related(move.extra, move.other));
    relate_extras(outcome, less ? move.extra : move.other, less ? move.other : move.extra);
  }
  relate_through_chain(outcome);
  append_parts(outcome, parts);
}

std::optional<int> insertion_cost(const Position& part) {
  if (part.count > kMaxInsertedExtras) return std::nullopt;
  constexpr int kSets = 1 << kMaxInsertedExtras;
  static constexpr auto kSizes = [] {
    std::array<std::uint8_t, kSets> sizes{};
    for (unsigned set = 0; set < kSets; ++set) sizes[set] = std::popcount(set);
    return sizes;
  }();
  // An extra has one more place for each incomparable extra that went in before it.
  std::array<std::uint32_t, kMaxInsertedExtras> rivals{};
  std::array<std::array<std::uint8_t, kMaxInsertedExtras>, kMaxInsertedExtras> cost_after;
  for (int x = 0; x < part.count; ++x) {
    for (int y = 0; y < part.count; ++y) {
      rivals[x] |= part.related(x, y) ? 0 : bit(y);
      cost_after[x][y] = search_cost(part.extras[x].places() + y);
    }
  }
  std::array<std::uint8_t, kSets> least;
  least[0] = 0;
  for (std::uint32_t set = 1; set < bit(part.count); ++set) {
    int best = UINT8_MAX;
    for (const int last : Members(set)) {
      const std::uint32_t earlier = set ^ bit(last);
      best = std::min(best, least[earlier] + cost_after[last][kSizes[earlier & rivals[last]]]);
    }
    least[set] = best;
  }
  return least[first_bits(part.count)];
}

}  // namespace sortcert::strategy
