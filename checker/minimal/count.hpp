// Exact counts, and a table that remembers one for each set of elements.
#pragma once

#include <climits>
#include <utility>
#include <vector>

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

// Multiplying by 2^64 over the golden ratio, modulo 2^64, spreads numbers evenly. Such products
// only say where to look for something; they are never counts.
constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

// A hash table. It does the job of std::unordered_map<Mask, Count>, for counts that are not zero,
// without an allocation for each entry. With the library's table, S(13) takes 2.0 times as long.
class Memo {
 public:
  Memo() { entries_.reserve(last_.size() / kBucketsToEntry); }

  // Zero if the set is not in the table.
  Count find(Mask set) const {
    for (int i = last_[bucket_of(set)]; i != kNone; i = entries_[i].next) {
      if (entries_[i].set == set) return entries_[i].count;
    }
    return 0;
  }

  // For a set that is not in the table. Returns the count.
  [[gnu::always_inline]] Count insert(Mask set, Count count) {
    assert(count > 0 && entries_.size() < INT_MAX);
    Entry& entry = entries_.emplace_back();
    entry.count = count;
    entry.set = set;
    link(entries_.size() - 1);
    if (entries_.size() * kBucketsToEntry > last_.size()) grow();
    return count;
  }

  void clear() {
    for (const Entry& entry : entries_) last_[bucket_of(entry.set)] = kNone;
    entries_.clear();
  }

 private:
  static constexpr int kNone = -1;
  static constexpr std::size_t kBucketsToEntry = 4;

  struct Entry {
    Count count;
    Mask set;
    int next;  // The entry that came into its bucket before it.
  };

  std::size_t bucket_of(Mask set) const { return set * kGoldenRatio >> (64 - bucket_bits_); }
  void link(int i) { entries_[i].next = std::exchange(last_[bucket_of(entries_[i].set)], i); }

  [[gnu::noinline]] void grow() {
    ++bucket_bits_;
    last_.assign(2 * last_.size(), kNone);
    for (std::size_t i = 0; i < entries_.size(); ++i) link(i);
  }

  int bucket_bits_ = 11;
  std::vector<int> last_ = std::vector<int>(1 << bucket_bits_, kNone);  // Each bucket's last entry.
  std::vector<Entry> entries_;
};
