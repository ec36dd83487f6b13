// One thread's offers, as keys, on their way to the owners of their classes.
//
// If anything is asked of an offer's other class, it goes to the owner of that first, and ends there unless the
// conditions are met. It then goes to the owner of its key, who tests the rest and keeps the key. An owner may be this
// very rank: a single process takes the same path, and has nothing to send.
#pragma once

#include "checker/fast/rules/sweep.hpp"
#include "checker/fast/sweep/team.hpp"

namespace sortcert::checker {

// Offers with the same conditions, end to end. Each is its key, and then its other class if anything is asked of that.
struct Bundle {
  Conditions on_key;
  Conditions on_other;
  Keys words;
};

// This rank's shares of the sets of a sweep.
struct OwnSets {
  const ClassSet& layer;
  const ClassSet& seeds;
  ClassSet& target;
};

class Outbox {
 public:
  Outbox(const Team& team, const OwnSets& sets);

  // `other` is not read if nothing is asked of it.
  void add(const Key& key, Conditions on_key, const Key& other, Conditions on_other);

  // Tests offers that have come to this rank, and passes on those that hold.
  void receive(const Bundle& bundle);

  // Leaves no offer waiting for this rank, and no accepted key outside the target.
  void flush();

  // The words that wait for other ranks.
  [[nodiscard]] std::size_t words_to_send() const { return words_to_send_; }

  // Moves all that waits for another rank to the end of its parcel. `unpack` finds the bundles in one.
  void pack(int to, std::vector<Word>& parcel);
  static void unpack(Keys parcel, std::vector<Bundle>& bundles);

 private:
  std::vector<Word>& queue(int rank, std::size_t form) { return queues_[rank * kForms + form]; }
  void enqueue(std::size_t form, const Word* key, const Word* other);
  void receive_own();
  [[nodiscard]] bool meets(const Word* key, Conditions conditions) const;
  void prefetch(const Word* key, Conditions conditions) const;

  static constexpr std::size_t kForms = 16;  // the four conditions of an offer, as the bits of a number

  int rank_;
  int ranks_;
  std::size_t width_;
  OwnSets sets_;
  std::vector<std::vector<Word>> queues_;  // by rank and form
  std::vector<Word> accepted_;
  std::size_t own_words_ = 0;
  std::size_t words_to_send_ = 0;
};

}  // namespace sortcert::checker
