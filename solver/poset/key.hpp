// Keys: classes as short bit strings. Two posets have the same key if and only if they are in one class.
//
// A key is one member of the class, labelled along a linear extension. Bit v(v-1)/2 + u says u < v.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/poset/bits.hpp"
#include "solver/poset/poset.hpp"

namespace sortcert {

using Word = std::uint32_t;
using Words = std::vector<Word>;
using Key = std::span<const Word>;

constexpr std::size_t key_words(int elements) { return std::max(1, (elements * (elements - 1) / 2 + 31) / 32); }

inline std::uint64_t hash(Key key) {
  std::uint64_t state = 0x243f6a8885a308d3;
  for (const Word word : key) state = (std::rotl(state, 29) ^ word) * 0x9e3779b97f4a7c15;
  return scramble(state);
}

// Keys are a few words long, and these loops beat calls to memcmp and memcpy.
inline bool same(Key left, Key right) {
  Word difference = 0;
  for (std::size_t i = 0; i < left.size(); ++i) difference |= left[i] ^ right[i];
  return difference == 0;
}
inline void append(Words& words, Key key) {
  for (const Word word : key) words.push_back(word);
}

// Takes words from the front of a list.
class WordReader {
 public:
  explicit WordReader(std::span<const Word> words) : rest_(words) {}
  [[nodiscard]] bool empty() const { return rest_.empty(); }
  Word next() { return next(1).front(); }
  std::span<const Word> next(std::size_t count) {
    assert(count <= rest_.size());
    return std::exchange(rest_, rest_.subspan(count)).first(count);
  }

 private:
  std::span<const Word> rest_;
};

// Keys of one width, back to back.
struct Keys {
  std::size_t width = 1;
  Words words{};

  [[nodiscard]] std::size_t size() const { return words.size() / width; }
  [[nodiscard]] bool empty() const { return words.empty(); }
  [[nodiscard]] Key operator[](std::size_t i) const { return {words.data() + i * width, width}; }
  [[nodiscard]] std::span<const Word> slice(std::size_t begin, std::size_t end) const {
    return std::span(words).subspan(begin * width, (end - begin) * width);
  }
  void push_back(Key key) { append(words, key); }
  // Puts the keys in rising order and drops repeats.
  void sort_unique();
};

// The poset's labels must be a linear extension.
Words pack(const Poset& poset);
Poset unpack(int elements, Key key);
Words chain_key(int elements);

}  // namespace sortcert
