// A set of classes in memory. A hash only says where to look: membership is decided on whole keys.
#pragma once

#include <atomic>
#include <mutex>

#include "checker/fast/sets/hash.hpp"
#include "checker/fast/sets/memory.hpp"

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

  ClassSet(int n, const Layout& layout, Memory* memory);

  [[nodiscard]] std::size_t parts() const { return tables_.size(); }
  [[nodiscard]] std::uint64_t size() const { return size_; }

  [[nodiscard]] bool holds(const Word* key) const {
    const Keys table = tables_[part_of(key)];
    return table[find(table, key)] != 0;
  }

  void prefetch(const Word* key) const {
    const Keys table = tables_[part_of(key)];
    __builtin_prefetch(&table[home(table, key)]);
  }

  void insert(Keys keys);

  // Removes and returns the keys of one part. Threads may take different parts at once.
  Buffer<Word> take(std::size_t part);

 private:
  [[nodiscard]] std::size_t part_of(const Word* key) const { return scale(hash({key, width_}, ~salt_), parts()); }

  [[nodiscard]] std::size_t home(Keys table, const Word* key) const {
    return scale(hash({key, width_}, salt_), table.size() / width_) * width_;
  }

  // Where the key is, or else the empty slot that it would take.
  [[nodiscard]] std::size_t find(Keys table, const Word* key) const {
    std::size_t at = home(table, key);
    while (table[at] != 0 && (table[at] != *key || !std::equal(key, key + width_, &table[at]))) {
      at += width_;
      if (at == table.size()) at = 0;
    }
    return at;
  }

  bool put(Buffer<Word>& table, const Word* key) const;
  void grow(Buffer<Word>& table) const;
  void insert_into(std::size_t part, std::span<const Word* const> keys);

  std::size_t width_;
  Word salt_;
  std::vector<std::mutex> locks_;  // these three by part
  std::vector<std::size_t> sizes_;
  Buffer<Buffer<Word>> tables_;
  alignas(64) std::atomic<std::uint64_t> size_ = 0;
};

}  // namespace sortcert::checker
