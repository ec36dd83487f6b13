// The invariants of some classes, as four bits each in a table of words. It spares most keys and look-ups.
//
// Only "absent" is believed. "May be present" is always confirmed on the whole key.
//
// The table is divided among the ranks, and this is one rank's part. An invariant's top bits pick the rank, those that
// follow pick the word, and its lowest pick the bits.
#pragma once

#include <atomic>

#include "checker/fast/sets/hash.hpp"
#include "checker/fast/sets/memory.hpp"

namespace sortcert::checker {

class Filter {
 public:
  // `classes` are those of all ranks.
  Filter(std::size_t classes, int ranks, Memory* memory)
      : ranks_(ranks), words_(classes / ranks / kClassesPerWord + 1, memory) {}

  // The rank that has this invariant's word. All else here is only for the invariants of this rank.
  [[nodiscard]] int keeper_of(Word invariant) const { return static_cast<int>(scale(invariant, ranks_)); }

  // Threads may add at once.
  void add(std::span<const Word> invariants) {
    for_prefetched(invariants, [&](std::size_t i, std::size_t place) {
      std::atomic_ref(words_[place]).fetch_or(bits_of(invariants[i]), std::memory_order_relaxed);
    });
  }

  // Sets a reply for each invariant: 0 if it is absent, and otherwise 1.
  void answer(std::span<const Word> invariants, std::uint8_t* replies) const {
    const Word* words = words_.data();
    for_prefetched(invariants, [=](std::size_t i, std::size_t place) {
      replies[i] = (bits_of(invariants[i]) & ~words[place]) == 0 ? 1 : 0;
    });
  }

  // From now on it rules nothing out.
  void saturate() { std::ranges::fill(words_, ~Word{0}); }

 private:
  static constexpr std::size_t kClassesPerWord = 4;
  static constexpr int kBitsPerClass = 4;
  static constexpr std::size_t kLookAhead = 32;

  static Word bits_of(Word invariant) {
    Word bits = 0;
    for (int i = 0; i < kBitsPerClass; ++i) {
      bits |= Word{1} << invariant % kWordBits;
      invariant /= kWordBits;
    }
    return bits;
  }

  // Calls visit(i, the place of invariant i's word) for each, a while after that word was sent for.
  void for_prefetched(std::span<const Word> invariants, auto visit) const {
    const auto place_of = [&, ranks = ranks_, size = words_.size()](std::size_t i) {
      return scale(invariants[i] * ranks, size);
    };
    for (std::size_t i = 0; i < invariants.size() + kLookAhead; ++i) {
      if (i < invariants.size()) __builtin_prefetch(&words_[place_of(i)]);
      if (i >= kLookAhead) visit(i - kLookAhead, place_of(i - kLookAhead));
    }
  }

  Word ranks_;
  Buffer<Word> words_;
};

}  // namespace sortcert::checker
