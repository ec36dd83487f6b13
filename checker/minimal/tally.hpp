// A list of different sets of elements, each with a count, in the order in which they first came.
#pragma once

#include <vector>

#include "count.hpp"

// A hash table finds each set's position. A set takes the first free slot, going round from where
// its hash points. With std::unordered_map instead, S(13) takes 1.3 times as long.
class Tally {
 public:
  Tally() { make_room(kFirstBits); }

  Position size() const { return size_; }
  Mask set(Position i) const { return entries_[i].set; }
  Count count(Position i) const { return entries_[i].count; }

  // The set must be in the list.
  Position position(Mask set) const {
    const Slot& slot = slots_[slot_of(set)];
    assert(slot.round == round_);
    return slot.position;
  }

  // Adds to the count of the set, which joins the list if it is new.
  void increase(Mask set, Count amount) {
    if (size_ == entries_.size()) make_room(bits_ + 1);
    Slot& slot = slots_[slot_of(set)];
    if (slot.round == round_) {
      entries_[slot.position].count = add(entries_[slot.position].count, amount);
    } else {
      slot = {.set = set, .position = size_, .round = round_};
      entries_[size_] = {.set = set, .count = amount};
      ++size_;
    }
  }

  void clear() {
    assert(round_ < UINT32_MAX);
    size_ = 0;
    ++round_;
  }

 private:
  static constexpr int kFirstBits = 9;
  static constexpr std::size_t kSlotsToEntry = 4;  // So a free slot is always near.

  struct Entry {
    Mask set;
    Count count;
  };

  struct Slot {
    Mask set;
    Position position;
    std::uint32_t round;  // The slot is free unless this is round_, so clear() frees them all.
  };

  // The slot of the set, or else the free slot that it would take.
  std::size_t slot_of(Mask set) const {
    std::size_t at = set * kGoldenRatio >> (64 - bits_);
    while (slots_[at].round == round_ && slots_[at].set != set) at = (at + 1) % slots_.size();
    return at;
  }

  // Enlarges the table to 2^bits slots, and enters the sets anew.
  void make_room(int bits) {
    assert(bits <= 32);
    bits_ = bits;
    slots_.assign(std::size_t{1} << bits, Slot{});
    entries_.resize(slots_.size() / kSlotsToEntry);
    for (Position i = 0; i < size_; ++i) {
      slots_[slot_of(set(i))] = {.set = set(i), .position = i, .round = round_};
    }
  }

  std::vector<Entry> entries_;  // The first size_ of them are the list.
  std::vector<Slot> slots_;
  int bits_ = 0;
  Position size_ = 0;
  std::uint32_t round_ = 1;
};
