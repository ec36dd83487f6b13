// State that is divided by class. Each class has a *home*, by its hash, and each home belongs to one rank. The workers
// take a rank's homes one each at a time, so they need no locks, and homes reach each other only by mail.
//
// The number of homes and the order of the letters depend on the machine, so no result may depend on either.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <vector>

#include "solver/search/team.hpp"

namespace sortcert {

// Something that a home has numbered.
struct Address {
  std::uint32_t home = 0;  // among those of all ranks
  std::uint32_t number = 0;

  bool operator==(const Address&) const = default;
  static Address read(WordReader& letter) { return {.home = letter.next(), .number = letter.next()}; }
};

class Homes {
 public:
  using Task = std::function<void(int worker, std::uint32_t local)>;

  // Over all workers of all ranks. All ranks call it together.
  static Homes shared(Team& team);
  // One home, for work that every rank repeats.
  static Homes single(Team& team);

  // This rank's homes have the *local* numbers below this.
  [[nodiscard]] std::uint32_t count() const { return 1U << shift_; }
  [[nodiscard]] std::uint32_t of(Key key) const;
  [[nodiscard]] std::optional<std::uint32_t> local_of(Key key) const;  // none if another rank has it
  [[nodiscard]] std::uint32_t of_local(std::uint32_t local) const { return ranks.rank() << shift_ | local; }
  [[nodiscard]] std::uint32_t local(std::uint32_t home) const { return home & (count() - 1); }
  [[nodiscard]] int rank(std::uint32_t home) const { return static_cast<int>(home >> shift_); }

  // `few` keeps the other workers asleep.
  void each(const Task& task, bool few = false) const;

  // The sum of `count_at` over the homes of all ranks.
  [[nodiscard]] std::uint64_t sum(const std::function<std::uint64_t(std::uint32_t local)>& count_at) const;

  Team& team;
  runtime::Ranks& ranks;

 private:
  Homes(Team& whole, runtime::Ranks& among, int shift) : team(whole), ranks(among), shift_(shift) {}

  int shift_;
};

// One for each of this rank's homes.
template <class T>
using ByHome = std::vector<Padded<T>>;

// A letter is some words, whose number its reader must be able to tell.
class Mail {
 public:
  explicit Mail(const Homes& homes);

  void send(int worker, std::uint32_t home, std::initializer_list<Word> head, std::span<const Word> rest = {},
            std::span<const Word> more = {});

  // Makes all that was sent readable. All ranks call it together, once the last delivery has been read.
  // Returns the sums of their `counts`, which saves an exchange.
  using Counts = std::array<std::uint64_t, 3>;
  Counts deliver(Counts counts = {});

  // Calls `reader` for each letter to a home. The reader may send others.
  template <class Reader>
  void preview(std::uint32_t local, Reader reader) const {
    for (const auto& boxes : delivered_) {
      for (WordReader letters(boxes[local]); !letters.empty();) reader(letters);
    }
  }

  // Likewise, and then forgets them.
  template <class Reader>
  void read(std::uint32_t local, Reader reader) {
    preview(local, reader);
    for (auto& boxes : delivered_) boxes[local].clear();
  }

 private:
  using Boxes = std::vector<std::vector<Words>>;  // by worker first

  const Homes& homes_;
  Boxes sent_;  // by local home
  Boxes delivered_;
  Boxes abroad_;  // by rank, each letter after a word with its local home and its length
};

}  // namespace sortcert
