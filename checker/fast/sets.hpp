// Sets of classes in memory. A hash only says where to look: membership is decided on whole keys.
#pragma once

#include <algorithm>
#include <cstring>
#include <mutex>
#include <utility>

#include "checker/fast/canonical.hpp"
#include "checker/fast/memory.hpp"

namespace sortcert::checker {

inline std::uint64_t hash(Keys key, std::uint64_t salt) {
  for (const Word word : key) {
    const Count product = Count{salt ^ word} * 0x9e3779b97f4a7c15U;
    salt = static_cast<Word>(product >> 64 ^ product) * 0xd6e8feb86659fd93U;
  }
  return salt;
}

// Maps a hash evenly to 0 .. size - 1.
inline std::size_t scale(std::uint64_t hash, std::size_t size) { return Count{hash} * size >> 64; }

// The invariants of a set's classes, two bits to each. If may_hold is false, the class is not in the set.
struct Filter {
  Buffer<Word> words;
  Filter(std::size_t classes, Memory* memory) : words(classes / 4 + 1, memory) {}
  static Word bits(Word invariant) { return Word{1} << (invariant >> 20 & 63) | Word{1} << (invariant >> 26 & 63); }
  void prefetch(Word invariant) const { __builtin_prefetch(&words[scale(invariant, words.size())]); }
  bool may_hold(Word invariant) const { return (bits(invariant) & ~words[scale(invariant, words.size())]) == 0; }
  void add(Keys keys, int n) {  // threads may add at once
    std::vector<Word> all(keys.size() / key_width(n));
    for (std::size_t i = 0; i < all.size(); ++i) prefetch(all[i] = invariant_of(poset_of(&keys[i * key_width(n)], n)));
    for (const Word invariant : all) std::atomic_ref(words[scale(invariant, words.size())]) |= bits(invariant);
  }
};

// Keys dealt by hash to parts. Each part is a table with linear probing, at most 3/4 full; an empty slot is zero.
// Threads may insert at once, or look up at once, but not both.
class ClassSet {
 public:
  // Keys that arrive in the order of another set would crowd together, unless the two differ in `salt`.
  ClassSet(int n, std::size_t parts, std::size_t expected, std::uint64_t salt, Memory* memory)
      : width_(key_width(n)), salt_(salt), locks_(parts), sizes_(parts), tables_(parts, memory) {
    for (auto& table : tables_) table.resize((expected / parts * 3 / 2 + 2) * width_);
  }
  std::size_t parts() const { return tables_.size(); }
  std::uint64_t size() const { return size_; }
  void prefetch(const Word* key) const { __builtin_prefetch(&tables_[part_of(key)][home(tables_[part_of(key)], key)]); }
  bool holds(const Word* key) const { return tables_[part_of(key)][find(tables_[part_of(key)], key)] != 0; }

  void insert(Keys keys) {
    std::pmr::monotonic_buffer_resource scratch;
    Buffer<Buffer<const Word*>> dealt(parts(), &scratch);
    for (std::size_t at = 0; at < keys.size(); at += width_) dealt[part_of(&keys[at])].push_back(&keys[at]);
    for (std::size_t part = 0; part < parts(); ++part) {
      const std::scoped_lock lock(locks_[part]);
      const std::size_t before = sizes_[part];
      for (const Word* key : dealt[part]) __builtin_prefetch(&tables_[part][home(tables_[part], key)]);
      for (const Word* key : dealt[part]) {
        if ((sizes_[part] + 1) * width_ * 4 > tables_[part].size() * 3) {
          Buffer<Word> larger(2 * tables_[part].size(), tables_.get_allocator());
          for (std::size_t at = 0; at < tables_[part].size(); at += width_) put(larger, &tables_[part][at]);
          tables_[part].swap(larger);
        }
        sizes_[part] += put(tables_[part], key) ? 1 : 0;
      }
      size_ += sizes_[part] - before;
    }
  }

  // Removes and returns the keys of one part. If it is to be filled again, its table stays as large as it was.
  Buffer<Word> take(std::size_t part, bool refill = false) {
    Buffer<Word> keys(refill ? tables_[part].size() : 2 * width_, tables_.get_allocator());
    keys.swap(tables_[part]);
    std::size_t end = 0;
    for (std::size_t at = 0; at < keys.size(); at += width_) {
      if (keys[at] != 0) std::memmove(&keys[std::exchange(end, end + width_)], &keys[at], width_ * sizeof(Word));
    }
    keys.resize(end);
    size_ -= std::exchange(sizes_[part], 0);
    return keys;
  }

 private:
  std::size_t part_of(const Word* key) const { return scale(hash({key, width_}, ~salt_), parts()); }
  std::size_t home(Keys table, const Word* key) const {
    return scale(hash({key, width_}, salt_), table.size() / width_) * width_;
  }

  // Where the key is, or else the empty slot that it would take.
  std::size_t find(Keys table, const Word* key) const {
    for (std::size_t at = home(table, key);; at = at + width_ == table.size() ? 0 : at + width_) {
      if (table[at] == 0 || (table[at] == *key && std::equal(key, key + width_, &table[at]))) return at;
    }
  }

  // True if the key is new. An empty slot passed as a key is ignored.
  bool put(Buffer<Word>& table, const Word* key) const {
    if (*key == 0) return false;
    Word* slot = &table[find(table, key)];
    const bool is_new = *slot == 0;
    std::copy_n(key, is_new ? width_ : 0, slot);
    return is_new;
  }

  std::size_t width_, salt_;
  std::vector<std::mutex> locks_;
  std::vector<std::size_t> sizes_;
  Buffer<Buffer<Word>> tables_;
  alignas(64) std::atomic<std::uint64_t> size_ = 0;
};

}  // namespace sortcert::checker
