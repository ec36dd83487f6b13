// A set of classes in memory. A hash only says where to look: membership is decided on whole keys.
#pragma once

#include <atomic>
#include <mutex>

#include "checker/fast/sets/hash.hpp"
#include "checker/fast/sets/memory.hpp"
#include "runtime/workers.hpp"

namespace sortcert::checker {

// The keys are divided by hash among parts. Each part is a table with linear probing, at most 3/4 full, in which an
// empty slot begins with a zero word. Threads may insert at once, or look up at once, but not both.
class ClassSet {
 public:
  struct Layout {
    std::size_t parts;
    std::size_t room;  // for about so many keys, no table has to grow
    Salt salt;
  };

  ClassSet(int n, const Layout& layout, Memory* memory, runtime::Workers& workers);

  [[nodiscard]] std::size_t parts() const { return tables_.size(); }
  [[nodiscard]] std::uint64_t size() const { return size_; }

  [[nodiscard]] bool holds(const Word* key) const { return *find(home_of(key), key) != 0; }
  void prefetch(const Word* key) const { __builtin_prefetch(home_of(key).slot); }

  void insert(Keys keys);

  // Removes and returns the keys of one part. Threads may take different parts at once.
  Buffer<Word> take(std::size_t part);

 private:
  struct alignas(64) Table {
    Buffer<Word> words;
    std::size_t slots;
    std::size_t keys;
  };

  // Where the search for a key begins.
  struct Home {
    const Table& table;
    const Word* slot;
  };

  // The top bits of a hash pick the part, and those that follow pick the slot.
  [[nodiscard]] Word hash_of(const Word* key) const { return hash({key, width_}, salt_); }
  [[nodiscard]] Home home_in(const Table& table, Word hashed) const {
    return {.table = table, .slot = &table.words[scale(hashed * parts(), table.slots) * width_]};
  }
  [[nodiscard]] Home home_of(const Word* key) const {
    const Word hashed = hash_of(key);
    return home_in(tables_[scale(hashed, parts())], hashed);
  }

  // Keys are a few words long, for which a loop is quicker than a call.
  [[nodiscard]] bool is_same(const Word* slot, const Word* key) const {
    Word difference = 0;
    for (std::size_t i = 0; i < width_; ++i) difference |= slot[i] ^ key[i];
    return difference == 0;
  }

  // Where the key is, or else the empty slot that it would take.
  [[nodiscard]] const Word* find(Home home, const Word* key) const {
    const Word* slot = home.slot;
    while (*slot != 0 && (*slot != *key || !is_same(slot, key))) {
      slot += width_;
      if (slot == std::to_address(home.table.words.end())) slot = home.table.words.data();
    }
    return slot;
  }

  struct Hashed {
    const Word* key;
    Word hash;
  };

  [[nodiscard]] Table empty_table(std::size_t slots) const;
  void put(Table& table, Hashed hashed) const;
  void grow(Table& table) const;
  void insert_into(std::size_t part, std::span<const Hashed> keys);

  std::size_t width_;
  Word salt_;
  Memory* memory_;
  std::vector<std::mutex> locks_;  // these two by part
  std::vector<Table> tables_;
  alignas(64) std::atomic<std::uint64_t> size_ = 0;
};

}  // namespace sortcert::checker
