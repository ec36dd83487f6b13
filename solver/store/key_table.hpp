// A set of keys for one thread, numbered in the order that they came.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "format/error.hpp"
#include "solver/poset/key.hpp"

namespace sortcert {

class KeyTable {
 public:
  explicit KeyTable(std::size_t width) : keys_{.width = width} { resize(0); }
  explicit KeyTable(const Keys& keys) : keys_{.width = keys.width} {
    clear(keys.size());
    for (std::size_t i = 0; i < keys.size(); ++i) insert(keys[i]);
  }

  [[nodiscard]] const Keys& keys() const { return keys_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const { return keys_.words.size() * sizeof(Word) + slots_.size() * sizeof(Slot); }

  void clear(std::size_t expected) {
    keys_.words.clear();
    size_ = 0;
    resize(expected);
  }

  [[nodiscard]] std::optional<std::uint32_t> find(Key key) const {
    const Slot& slot = slots_[place(key, static_cast<std::uint32_t>(hash(key)))];
    return slot.number != 0 ? std::optional(slot.number - 1) : std::nullopt;
  }

  // The key's number, and whether it is new.
  std::pair<std::uint32_t, bool> insert(Key key) {
    if (3 * size_ >= 2 * slots_.size()) grow();
    const auto tag = static_cast<std::uint32_t>(hash(key));
    Slot& slot = slots_[place(key, tag)];
    if (slot.number != 0) return {slot.number - 1, false};
    keys_.push_back(key);
    ++size_;
    slot = {.tag = tag, .number = static_cast<std::uint32_t>(size_)};
    return {slot.number - 1, true};
  }

 private:
  // The tag is the low half of the hash, as shards take the high half. Number 0 marks a free slot.
  struct Slot {
    std::uint32_t tag = 0;
    std::uint32_t number = 0;
  };

  [[nodiscard]] std::size_t place(Key key, std::uint32_t tag) const {
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t i = tag & mask;; i = (i + 1) & mask) {
      if (slots_[i].number == 0 || (slots_[i].tag == tag && same(key, keys_[slots_[i].number - 1]))) return i;
    }
  }

  void resize(std::size_t expected) {
    if (expected >= std::size_t{1} << 30) {
      throw Error(Status::kResources, "one table of the search would pass 2^30 classes");
    }
    slots_.assign(std::bit_ceil(expected * 3 / 2 + 4), Slot{});
  }

  void grow() {
    const std::vector<Slot> old = std::exchange(slots_, {});
    resize(size_ + 1);
    for (const Slot& slot : old) {
      if (slot.number == 0) continue;
      std::size_t i = slot.tag & (slots_.size() - 1);
      while (slots_[i].number != 0) i = (i + 1) & (slots_.size() - 1);
      slots_[i] = slot;
    }
  }

  Keys keys_;
  std::size_t size_ = 0;
  std::vector<Slot> slots_;
};

}  // namespace sortcert
