#include "solver/strategy/merge_insertion.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <utility>

namespace sortcert {
namespace strategy {
namespace {

// One round of merge insertion.
class Round {
 public:
  // Compares the first `pairs` pairs of neighbours.
  Round(const Elements& elements, int pairs, Oracle& oracle)
      : loose_(elements.begin() + 2 * pairs, elements.end()), oracle_(oracle) {
    for (int i = 0; i < 2 * pairs; i += 2) {
      const bool rising = oracle.less(elements[i], elements[i + 1]);
      winners.push_back(elements[rising ? i + 1 : i]);
      loser_to_[winners.back()] = elements[rising ? i : i + 1];
    }
  }

  // The winners are sorted by now. An element that had no partner counts as the last loser. Each group goes in from its
  // top, so that all its searches span fewer elements than the same power of two.
  Elements chain_with(int losers) {
    Elements chain = winners;
    chain.insert(chain.begin(), loser_to_[winners[0]]);
    for (int done = 1; done < losers; done = next_group_end(done)) {
      for (int i = std::min(next_group_end(done), losers) - 1; i >= done; --i) {
        const bool paired = i < static_cast<int>(winners.size());
        const auto above = paired ? std::ranges::find(chain, winners[i]) : chain.end();
        insert(paired ? loser_to_[winners[i]] : loose_[0], chain, 0, static_cast<int>(above - chain.begin()), oracle_);
      }
    }
    return chain;
  }

  // The elements in the order of a comb's labels.
  Elements comb_with(int losers) {
    Elements elements = chain_with(losers);
    for (std::size_t i = losers; i < winners.size(); ++i) elements.push_back(loser_to_[winners[i]]);
    elements.insert(elements.end(), loose_.begin(), loose_.end());
    return elements;
  }

  Elements winners;

 private:
  std::array<std::uint8_t, kMaxSize> loser_to_{};
  Elements loose_;
  Oracle& oracle_;
};

Elements merge_inserted(const Elements& elements, Oracle& oracle) {
  const int count = static_cast<int>(elements.size());
  if (count < 2) return elements;
  Round round(elements, count / 2, oracle);
  if (!oracle.open) round.winners = merge_inserted(round.winners, oracle);
  return oracle.open ? elements : round.chain_with((count + 1) / 2);
}

struct Seating {
  Elements order;
  int known = 0;  // pairs, in all rounds, that need no comparison
};

// The member of a set that is comparable with the fewest of `rest`.
int loneliest(const WidePoset& poset, Set set, Set rest) {
  return std::ranges::min(elements_of(set), {}, [&](int x) { return ones(comparable(poset, x) & rest); });
}

// Seats comparable elements as neighbours, and so their winners too. The matching is greedy.
Seating seated(const WidePoset& poset, Set set) {
  std::array<std::uint8_t, kMaxSize> loser_to{};
  Set winners = 0;
  Set single = 0;
  for (Set rest = set; rest != 0;) {
    const int x = loneliest(poset, rest, rest);
    rest &= ~only(x);
    if ((comparable(poset, x) & rest) == 0) {
      single |= only(x);
      continue;
    }
    const int y = loneliest(poset, comparable(poset, x) & rest, rest);
    rest &= ~only(y);
    const int winner = poset.less(x, y) ? y : x;
    winners |= only(winner);
    loser_to[winner] = x + y - winner;
  }
  const Seating above = winners == 0 ? Seating{} : seated(poset, winners);
  Seating seating{.order = {}, .known = above.known + ones(winners)};
  for (const int winner : above.order) {
    seating.order.push_back(loser_to[winner]);
    seating.order.push_back(winner);
  }
  for (const int x : Members(single)) seating.order.push_back(x);
  return seating;
}

}  // namespace

// Two ends in a row add up to a power of two.
int next_group_end(int end) { return static_cast<int>(std::bit_ceil(2U * end + 1)) - end; }

int pairing_cost(int pairs, int inserted) {
  int cost = pairs;
  for (int end = 1; end < inserted; end = next_group_end(end)) {
    const int group = std::min(next_group_end(end), inserted) - end;
    cost += group * std::countr_zero(static_cast<unsigned>(end + next_group_end(end)));
  }
  return cost;
}

Method merge_inserting(const WidePoset& poset, Set set) {
  const Seating seating = seated(poset, set);
  return {.cost = merge_insertion_cost(ones(set)) - seating.known,
          .size = ones(set),
          .sort = [order = seating.order](const Elements& names, Oracle& oracle) {
            return merge_inserted(named(order, names), oracle);
          }};
}

Method pairing(Method for_winners, int size) {
  const int pairs = for_winners.size;
  assert(pairs == size / 2);
  const int cost = for_winners.cost + pairing_cost(pairs, size - pairs);
  return {.cost = cost,
          .size = size,
          .sort = [for_winners = std::move(for_winners), size, pairs](const Elements& names, Oracle& oracle) {
            Round round({names.begin(), names.begin() + size}, pairs, oracle);
            round.winners = for_winners.sort(round.winners, oracle);
            return round.chain_with(size - pairs);
          }};
}

Method pairing_until(Method for_winners, int inserted, Method finish) {
  assert(inserted <= for_winners.size && 2 * for_winners.size <= finish.size);
  Method whole{.cost = for_winners.cost + pairing_cost(for_winners.size, inserted) + finish.cost,
               .size = finish.size,
               .sort = {}};
  whole.sort = [for_winners = std::move(for_winners), inserted, finish = std::move(finish)](const Elements& names,
                                                                                            Oracle& oracle) {
    Round round({names.begin(), names.begin() + finish.size}, for_winners.size, oracle);
    round.winners = for_winners.sort(round.winners, oracle);
    return finish.sort(round.comb_with(inserted), oracle);
  };
  return whole;
}

}  // namespace strategy

int merge_insertion_cost(int n) {
  int cost = 0;
  // The k-th element costs ceil(log2(3k / 4)), and 3k is no power of two.
  for (int k = 1; k <= n; ++k) cost += static_cast<int>(std::bit_width(3U * k)) - 2;
  return cost;
}

format::Strategy merge_insertion(int n) {
  using namespace strategy;
  const WidePoset start = WidePoset::antichain(n);
  const Rule<WidePoset> rule = rule_of(start, merge_inserting(start, everything(start)));
  return build_deepest(start, merge_insertion_cost(n), rule).strategy.value();
}

}  // namespace sortcert
