// One thread's offers, while the filter is asked about their classes. Most end here, before any key is computed.
//
// The filter holds the layer and the seeds. So a class that is absent fails "in the layer", and meets "no seed". What
// the filter leaves open stays a condition, and goes to the outbox with the keys.
//
// A question is an invariant, and goes to the rank that keeps its word of the filter. The offers wait as one batch for
// the replies. A single process keeps every word, and answers a small batch at a time.
#pragma once

#include "checker/fast/sets/filter.hpp"
#include "checker/fast/sweep/outbox.hpp"

namespace sortcert::checker {

class Screen {
 public:
  Screen(Team& team, const Filter& filter, bool has_seeds, Outbox& outbox);

  void offer(const Poset& p, std::span<const Offer> offers);

  [[nodiscard]] bool is_empty() const { return waiting_.empty(); }
  [[nodiscard]] bool is_full() const;

  // For a run of many ranks: the batch's questions to one of them, and where its replies begin.
  [[nodiscard]] std::span<const Word> questions_to(int rank) const { return questions_[rank]; }
  void set_replies(int rank, const std::uint8_t* first) { replies_[rank] = first; }

  // Ends the batch, whose replies must have been set. Some of its offers begin the next, with a second question.
  void apply_replies();

  // In a single process, leaves no offer waiting.
  void flush();

 private:
  // What an offer is to be asked about next.
  enum class AskedClass : std::uint8_t { kMember, kOther };

  struct Waiting {
    std::uint32_t poset;  // in posets_
    int keeper;
    Offer offer;
    AskedClass asked;
  };

  void ask(const Poset& p, const Offer& offer, AskedClass asked);
  void send_keys(const Poset& p, const Offer& offer);
  void answer_and_apply();

  const Filter& filter_;
  Outbox& outbox_;
  bool has_seeds_;
  bool alone_;
  std::size_t batch_bytes_;  // that a full batch fills
  Buffer<Poset> posets_;
  Buffer<Waiting> waiting_;
  Buffer<Buffer<Word>> questions_;            // these two by rank, each in the order of waiting_
  std::vector<const std::uint8_t*> replies_;  // the next one
  std::vector<std::uint8_t> own_replies_;
};

}  // namespace sortcert::checker
