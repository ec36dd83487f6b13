// Exact counts.
#pragma once

#include "poset.hpp"

// Only refutations count, and on at most 32 elements: 32! < 2^118. Overflow is caught all the same.
using Count = unsigned __int128;

inline Count add(Count a, Count b) {
  Count sum = 0;
  const bool overflow = __builtin_add_overflow(a, b, &sum);
  assert(!overflow);
  return sum;
}

inline Count subtract(Count a, Count b) {
  assert(a >= b);
  return a - b;
}

inline Count multiply(Count a, Count b) {
  Count product = 0;
  const bool overflow = __builtin_mul_overflow(a, b, &product);
  assert(!overflow);
  return product;
}

// Only for a division that leaves no remainder.
inline Count divide(Count a, Count b) {
  assert(b > 0 && a % b == 0);
  return a / b;
}

// Multiplying by 2^64 over the golden ratio, modulo 2^64, spreads numbers evenly. Such products
// only say where to look for something; they are never counts.
constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
