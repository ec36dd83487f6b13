// Sets of keys in memory. A hash only says where to look: membership is decided on whole keys.
#pragma once

#include <atomic>
#include <mutex>

#include "checker/canonical.hpp"
#include "checker/lattice.hpp"

namespace sortcert::checker {

inline std::uint64_t hash(Keys key, std::uint64_t salt) {
  for (const Word word : key) {
    const Count product = Count{salt ^ word} * 0x9e3779b97f4a7c15U;
    salt = static_cast<Word>(product >> 64 ^ product) * 0xd6e8feb86659fd93U;
  }
  return salt ^ salt >> 32;
}

// Maps a hash evenly to 0 .. size - 1, by its high bits.
inline std::size_t scale(std::uint64_t hash, std::size_t size) { return Count{hash} * size >> 64; }

// The invariants of a set's classes, two bits to each. If may_hold is false, the class is not in the set.
struct Filter {
  Filter(std::size_t classes, std::pmr::memory_resource* memory) : words(classes / 4 + 1, memory) {}
  static Word bits(std::uint64_t invariant) {
    return Word{1} << (invariant >> 20 & 63) | Word{1} << (invariant >> 26 & 63);
  }
  void add(Keys keys, int n);  // threads may add at once
  void prefetch(const Coloured& p) const { __builtin_prefetch(&words[scale(p.invariant(), words.size())]); }
  bool may_hold(const Coloured& p) const {
    return (bits(p.invariant()) & ~words[scale(p.invariant(), words.size())]) == 0;
  }
  Buffer<Word> words;
};

// Open addressing, at most three quarters full. An empty slot is zero.
class Table {
 public:
  // Keys that arrive in another table's order would crowd together, unless the two differ in `salt`.
  Table(std::size_t width, std::size_t expected, std::uint64_t salt, std::pmr::memory_resource* memory)
      : width_(width), slots_(expected + expected / 2 + 2), salt_(salt), words_(slots_ * width, memory) {}
  void prefetch(const Word* key) const { __builtin_prefetch(&words_[home(key) * width_]); }
  bool holds(const Word* key) const { return words_[find(key)] != 0; }
  bool insert(const Word* key);  // true if it is new
  std::size_t size() const { return size_; }
  Buffer<Word> keys() const;

 private:
  std::size_t home(const Word* key) const { return scale(hash({key, width_}, salt_), slots_); }
  std::size_t find(const Word* key) const;  // the first word of the key's slot, or of the empty slot that it would take

  std::size_t width_, slots_, size_ = 0;
  std::uint64_t salt_;
  Buffer<Word> words_;
};

// Keys dealt by hash to tables with a lock each. Look-ups take no lock, so they must not overlap insertions.
class SharedSet {
 public:
  SharedSet(std::size_t width, std::size_t parts, std::size_t expected, std::uint64_t salt,
            std::pmr::memory_resource* memory);
  std::size_t parts() const { return tables_.size(); }
  std::uint64_t size() const { return size_; }
  const Table& table_of(const Word* key) const { return tables_[part_of(key)]; }
  Buffer<Word> take(std::size_t part);  // empties that part

  // One thread's keys on their way in. They have arrived only after flush().
  class Inserter {
   public:
    explicit Inserter(SharedSet& set) : set_(set), waiting_(set.parts()) {}
    void insert(const Word* key);
    void flush();

   private:
    void flush(std::size_t part);
    SharedSet& set_;
    std::vector<std::vector<Word>> waiting_;
  };

 private:
  std::size_t part_of(const Word* key) const { return scale(hash({key, width_}, ~salt_), tables_.size()); }

  std::size_t width_;
  std::uint64_t salt_;
  std::pmr::memory_resource* memory_;
  std::vector<Table> tables_;
  std::vector<std::mutex> locks_;
  alignas(64) std::atomic<std::uint64_t> size_ = 0;
};

}  // namespace sortcert::checker
