// The invariants of a set's classes, as two bits each in a table of words. It spares most keys and look-ups.
//
// Only "absent" is believed. "May be present" is always confirmed on the whole key.
#pragma once

#include <atomic>

#include "checker/fast/sets/hash.hpp"
#include "checker/fast/sets/memory.hpp"

namespace sortcert::checker {

class Filter {
 public:
  Filter(std::size_t classes, Memory* memory) : words_(classes / kClassesPerWord + 1, memory) {}

  [[nodiscard]] bool may_hold(Word invariant) const { return (bits_of(invariant) & ~words_[place_of(invariant)]) == 0; }
  void prefetch(Word invariant) const { __builtin_prefetch(&words_[place_of(invariant)]); }

  // Threads may add at once.
  void add(Keys keys, int n) {
    std::vector<Word> invariants(keys.size() / key_width(n));
    for (std::size_t i = 0; i < invariants.size(); ++i) {
      invariants[i] = invariant_of(poset_of(&keys[i * key_width(n)], n));
      prefetch(invariants[i]);
    }
    for (const Word invariant : invariants) std::atomic_ref(words_[place_of(invariant)]) |= bits_of(invariant);
  }

  // From now on it rules nothing out.
  void saturate() { std::ranges::fill(words_, ~Word{0}); }

  // The filter of a union is the bitwise or of these.
  [[nodiscard]] std::span<Word> words() { return words_; }

 private:
  static constexpr std::size_t kClassesPerWord = 4;
  static constexpr int kFirstBitShift = 20;  // the bits of an invariant that pick a bit; its top picks the word
  static constexpr int kSecondBitShift = 26;

  static Word bits_of(Word invariant) {
    return Word{1} << (invariant >> kFirstBitShift) % kWordBits | Word{1} << (invariant >> kSecondBitShift) % kWordBits;
  }
  [[nodiscard]] std::size_t place_of(Word invariant) const { return scale(invariant, words_.size()); }

  Buffer<Word> words_;
};

}  // namespace sortcert::checker
