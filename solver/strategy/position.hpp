// A position: a poset seen as a chain and some extra elements, each of which lies in an interval of the chain's gaps.
//
// Every poset has this form. The search works on parts: positions that do not split in series, in a normal labelling.
// The cost of a poset is the sum of the costs of its parts.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/poset/poset.hpp"

namespace sortcert::strategy {

constexpr int kMaxExtras = 32;
constexpr int kMaxGaps = 64;  // a position with an extra has at most 63 elements in its chain

// Gap g lies just below element g of the chain.
struct Extra {
  std::uint8_t low = 0;  // its first and last gap
  std::uint8_t high = 0;
  std::uint8_t name = 0;    // its label in the poset that the search began with
  std::uint32_t below = 0;  // the extras known to be less, through the chain or not

  [[nodiscard]] int places() const { return high - low + 1; }
};

struct Position {
  int count = 0;  // of extras
  int gaps = 1;
  std::array<Extra, kMaxExtras> extras{};
  // Where it lies in the poset that the search began with. Like the names, these take no part in the key.
  int offset = 0;        // the elements below all of it
  bool flipped = false;  // it is the dual of that part of the poset

  [[nodiscard]] std::span<const Extra> members() const { return {extras.data(), static_cast<std::size_t>(count)}; }
  [[nodiscard]] int size() const { return gaps - 1 + count; }
  [[nodiscard]] bool less(int x, int y) const { return (extras[y].below >> x & 1U) != 0; }
  [[nodiscard]] bool related(int x, int y) const { return less(x, y) || less(y, x); }
  // A hash. Parts of one class nearly always share it; two other parts do so with a chance of 2^-64.
  [[nodiscard]] std::uint64_t key() const;
};

// A comparison of an extra with another extra, or with an element of the chain.
struct Move {
  std::uint8_t extra = 0;
  std::uint8_t other = 0;
  bool with_chain = false;

  static Move to_chain(int x, int element) { return make(x, element, true); }
  static Move to_extra(int x, int y) { return make(x, y, false); }
  bool operator==(const Move&) const = default;

 private:
  static Move make(int x, int y, bool chain) {
    return {.extra = static_cast<std::uint8_t>(x), .other = static_cast<std::uint8_t>(y), .with_chain = chain};
  }
};

using Parts = std::vector<Position>;

// The parts of a poset, around a longest chain; nothing if that leaves more than kMaxExtras extras. In each part, the
// extras are numbered along a linear extension.
std::optional<Parts> parts_of(const WidePoset& poset);

// Appends the parts of an outcome: the one in which `move.extra` is the lesser, or the other.
void append_outcome(const Position& part, Move move, bool less, Parts& parts);

constexpr int kMaxInsertedExtras = 8;

// Up to this many extras, halving the gaps of the first to be inserted lowers insertion_cost in both outcomes. With
// more, another extra may find its gap early, and cost the four that were to go before it more than it saves.
constexpr int kMaxSureExtras = 5;

// The cost of inserting the extras one by one, each by binary search, in the best order. Nothing if there are more
// than kMaxInsertedExtras.
std::optional<int> insertion_cost(const Position& part);

}  // namespace sortcert::strategy
