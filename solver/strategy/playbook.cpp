#include "solver/strategy/playbook.hpp"

#include <algorithm>
#include <memory>
#include <stdexcept>
#include <tuple>
#include <unordered_map>

namespace sortcert::strategy {
namespace {

// The unsorted parts of a whole poset, which is taken upright or as its dual, whichever has the smaller key.
class Whole {
 public:
  Whole(Parts parts, int size) : parts_(std::move(parts)), size_(size) { normalize(); }

  [[nodiscard]] bool sorted() const { return parts_.empty(); }
  [[nodiscard]] std::uint64_t key() const { return key_; }
  [[nodiscard]] const Parts& parts() const { return parts_; }
  // The smallest part is sorted first, so that the larger ones are not met beside each of its states.
  [[nodiscard]] const Position& in_play() const { return parts_.back(); }

  void play(Move move, bool less) {
    const Position part = in_play();
    parts_.pop_back();
    append_outcome(part, move, less, parts_);
    normalize();
  }

  // Whether the part in play is the dual of what the real elements form.
  [[nodiscard]] bool reversed() const { return in_play().flipped != mirrored_; }

  // The real elements of a move. `order` is a linear extension of them all, and each part is a stretch of it.
  [[nodiscard]] Comparison comparison(Move move, const Elements& names, const Elements& order) const {
    const Position& part = in_play();
    const int u = names[part.extras[move.extra].name];
    if (!move.with_chain) return {.u = u, .v = names[part.extras[move.other].name]};
    Set extras = 0;
    for (const Extra& extra : part.members()) extras |= only(names[extra.name]);
    int skipped = reversed() ? part.gaps - 2 - move.other : move.other;
    int place = mirrored_ ? mirrored_offset(part) : part.offset;
    for (; skipped > 0 || (extras & only(order[place])) != 0; ++place) {
      if ((extras & only(order[place])) == 0) --skipped;
    }
    return {.u = u, .v = order[place]};
  }

 private:
  [[nodiscard]] int mirrored_offset(const Position& part) const { return size_ - part.offset - part.size(); }

  void normalize() {
    std::uint64_t upright = 0;
    std::uint64_t dual = 0;
    for (const Position& part : parts_) {
      const bool symmetric = part.count == 1;
      const std::uint64_t key = part.key();
      upright += scramble(key + 2 * part.offset + (!symmetric && part.flipped ? 1 : 0));
      dual += scramble(key + 2 * mirrored_offset(part) + (!symmetric && !part.flipped ? 1 : 0));
    }
    key_ = std::min(upright, dual);
    const bool turn = dual < upright;
    mirrored_ = mirrored_ != turn;
    for (Position& part : parts_) {
      if (turn) part.offset = mirrored_offset(part);
      part.flipped = part.count > 1 && part.flipped != turn;
    }
    std::ranges::sort(parts_, std::greater{},
                      [](const Position& part) { return std::tuple(part.count, part.gaps, part.offset); });
  }

  Parts parts_;
  int size_;
  bool mirrored_ = false;
  std::uint64_t key_ = 0;
};

struct Page {
  Move move;
  std::int16_t cost = 0;  // no more comparisons than these follow
};
using Book = std::unordered_map<std::uint64_t, Page>;

class Author {
 public:
  Author(const Claims& claims, const Limits& limits) : claims_(claims), limits_(limits) {}

  // The cost of the whole's page, which is within the budget; nothing at the limits.
  std::optional<int> write(const Whole& whole, int budget) {
    if (const std::optional<int> cost = written(whole, budget)) return cost;
    if (++pages_ % kPagesPerPoll == 0 && limits_.poll) limits_.poll();
    if (book.size() > limits_.nodes || book.size() * kPageBytes > limits_.memory) return std::nullopt;
    const Option option = best_option(whole, budget);
    int cost = 0;
    for (const bool less : {option.less_is_dearer, !option.less_is_dearer}) {
      Whole outcome = whole;
      outcome.play(option.move, less);
      const std::optional<int> below = write(outcome, budget - 1);
      if (!below) return std::nullopt;
      cost = std::max(cost, *below + 1);
    }
    book[whole.key()] = {.move = option.move, .cost = static_cast<std::int16_t>(cost)};
    return cost;
  }

  Book book;

 private:
  static constexpr std::uint64_t kPagesPerPoll = 1 << 9;
  static constexpr std::uint64_t kPageBytes = 48;

  struct Option {
    Move move;
    float price = 0;  // a guess at the new pages that it needs
    bool less_is_dearer = false;
  };

  [[nodiscard]] std::optional<int> written(const Whole& whole, int budget) const {
    if (whole.sorted()) return 0;
    const auto page = book.find(whole.key());
    if (page == book.end() || page->second.cost > budget) return std::nullopt;
    return page->second.cost;
  }

  [[nodiscard]] int known_cost(const Position& part) const {
    if (part.count == 1) return search_cost(part.gaps);
    if (const std::optional<Proof> proof = claims_.proof(part.key())) return proof->budget;
    return part.count <= kMaxSureExtras ? *insertion_cost(part) : format::kMaxStrategyBudget;
  }

  // The proved move, and the cuts that a binary search might make. One of them wins.
  [[nodiscard]] std::vector<Move> candidates(const Position& part) const {
    std::vector<Move> moves;
    if (const std::optional<Proof> proof = claims_.proof(part.key())) moves.push_back(proof->move);
    for (int x = 0; x < part.count; ++x) {
      const Extra& extra = part.extras[x];
      const int half = 1 << (search_cost(extra.places()) - 1);
      for (const int element : {extra.low + half - 1, extra.high - half, (extra.low + extra.high - 1) / 2}) {
        const Move move = Move::to_chain(x, element);
        if (std::ranges::find(moves, move) == moves.end()) moves.push_back(move);
      }
    }
    return moves;
  }

  // Nothing unless the outcome is known to be sortable in the budget.
  [[nodiscard]] std::optional<float> price_of(const Whole& outcome, int budget) const {
    constexpr float kGrowthPerComparison = 1.5F;
    if (written(outcome, budget)) return 0.0F;
    float price = 1;
    for (const Position& part : outcome.parts()) {
      const int cost = known_cost(part);
      budget -= cost;
      if (budget < 0) return std::nullopt;
      for (int i = 0; i < cost + 2 * part.count; ++i) price *= kGrowthPerComparison;
    }
    return price;
  }

  [[nodiscard]] Option best_option(const Whole& whole, int budget) const {
    std::optional<Option> best;
    Whole outcome = whole;
    const auto price = [&](Move move, bool less) {
      outcome = whole;
      outcome.play(move, less);
      return price_of(outcome, budget - 1);
    };
    for (const Move move : candidates(whole.in_play())) {
      const std::optional<float> less = price(move, true);
      if (!less || (best && *less >= best->price)) continue;
      const std::optional<float> greater = price(move, false);
      if (!greater || (best && *less + *greater >= best->price)) continue;
      best = {.move = move, .price = *less + *greater, .less_is_dearer = *less >= *greater};
    }
    if (!best) throw std::logic_error("the guided search proved a poset that has no winning comparison");
    return *best;
  }

  const Claims& claims_;
  const Limits& limits_;
  std::uint64_t pages_ = 0;
};

Elements follow(const Book& book, const Whole& first, const Elements& names, Oracle& oracle) {
  if (oracle.open) return names;
  const Set set = set_of(names);
  Elements order = rising(oracle.poset, set);
  if (is_chain(oracle.poset, set)) return order;
  for (Whole whole = first;;) {
    const Move move = book.at(whole.key()).move;
    const auto [u, v] = whole.comparison(move, names, order);
    const bool less = oracle.less(u, v);
    if (oracle.open) return order;
    whole.play(move, less != whole.reversed());
  }
}

}  // namespace

std::optional<Method> play_by_book(const WidePoset& poset, int budget, const Claims& claims, const Limits& limits) {
  const Whole first(parts_of(poset).value(), poset.size);
  Author author(claims, limits);
  const std::optional<int> cost = author.write(first, budget);
  if (!cost) return std::nullopt;
  const auto book = std::make_shared<const Book>(std::move(author.book));
  const auto sort = [book, first, size = poset.size](const Elements& names, Oracle& oracle) {
    return follow(*book, first, {names.begin(), names.begin() + size}, oracle);
  };
  return Method{.cost = *cost, .size = poset.size, .sort = sort};
}

}  // namespace sortcert::strategy
