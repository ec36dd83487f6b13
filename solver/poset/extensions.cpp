// An extension of a connected poset begins with one of its minimal elements, and what is left often falls into parts
// that can be counted alone (Kangas, Hankala, Niinimäki and Koivisto, 2016).
#include "solver/poset/extensions.hpp"

#include <unordered_map>

#include "format/error.hpp"
#include "solver/poset/bits.hpp"

namespace sortcert {
namespace {

// Connected subsets that are counted before giving up. No certificate needs the count of a poset past 32 elements.
constexpr std::size_t kMostParts = 1 << 24;
constexpr std::size_t kMostWideParts = 1 << 18;
constexpr std::size_t kPartsPerGuard = 1 << 13;

constexpr auto kBinomials = [] {
  std::array<std::array<std::uint64_t, WidePoset::kCapacity + 1>, WidePoset::kCapacity + 1> table{};
  for (std::size_t n = 0; n < table.size(); ++n) {
    table[n][0] = 1;
    for (std::size_t k = 1; k <= n; ++k) table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
  }
  return table;
}();

template <class Number, class Mask>
class Counter {
 public:
  Counter(const BasicPoset<Mask>& poset, std::size_t most_parts, const Guard& guard)
      : poset_(poset), most_parts_(most_parts), guard_(guard) {}

  std::optional<Number> count() {
    const Number orders = count_set(first_bits<Mask>(poset_.size), End::kEither);
    return counted_.size() < most_parts_ ? std::optional(orders) : std::nullopt;
  }

 private:
  // Once there is a choice, elements are taken from one end only: from both, far more subsets would be met.
  enum class End { kEither, kBottom, kTop };

  [[nodiscard]] Mask comparable(int x) const { return poset_.below[x] | poset_.above[x]; }

  [[nodiscard]] Mask first_part(Mask set) const {
    Mask part = 0;
    for (Mask fresh = set & -set; fresh != 0;) {
      part |= fresh;
      for (const int x : Members(fresh)) fresh |= comparable(x);
      fresh &= set & ~part;
    }
    return part;
  }

  // An extension is one extension of each connected part, and an interleaving of them.
  Number count_set(Mask set, End end) {
    Number product = 1;
    while (set != 0) {
      const Mask part = first_part(set);
      product *= kBinomials[std::popcount(set)][std::popcount(part)];
      if (std::popcount(part) > 2) product *= count_part(part, end);
      set &= ~part;
    }
    return product;
  }

  Number count_part(Mask part, End end) {
    Mask minimal = 0;
    Mask maximal = 0;
    for (const int x : Members(part)) {
      if ((poset_.below[x] & part) == 0) minimal |= bit<Mask>(x);
      if ((poset_.above[x] & part) == 0) maximal |= bit<Mask>(x);
    }
    if (std::has_single_bit(minimal)) return count_set(part & ~minimal, end);
    if (std::has_single_bit(maximal)) return count_set(part & ~maximal, end);
    if (const auto known = counted_.find(part); known != counted_.end()) return known->second;
    if (counted_.size() >= most_parts_) return 0;

    if (end == End::kEither) end = std::popcount(maximal) < std::popcount(minimal) ? End::kTop : End::kBottom;
    Number sum = 0;
    for (Mask rest = end == End::kTop ? maximal : minimal; rest != 0;) {
      const int x = std::countr_zero(rest);
      Mask twins = 0;
      for (const int y : Members(rest)) twins |= ((comparable(x) ^ comparable(y)) & part) == 0 ? bit<Mask>(y) : 0;
      sum += count_set(part & ~bit<Mask>(x), end) * std::popcount(twins);
      rest &= ~twins;
    }
    counted_.emplace(part, sum);
    if (guard_ && counted_.size() % kPartsPerGuard == 0) guard_(next_bytes());
    return sum;
  }

  // Until the guard is called again: the entries, and the buckets if they double.
  [[nodiscard]] std::uint64_t next_bytes() const {
    const bool doubling = counted_.size() + kPartsPerGuard > counted_.bucket_count();
    return kPartsPerGuard * 4 * sizeof(Number) + (doubling ? 2 * counted_.bucket_count() * sizeof(void*) : 0);
  }

  const BasicPoset<Mask>& poset_;
  std::size_t most_parts_;
  const Guard& guard_;
  std::unordered_map<Mask, Number> counted_;
};

template <class Number>
Number required(const std::optional<Number>& count) {
  if (!count) throw Error(Status::kResources, "the poset is too wide for its linear extensions to be counted");
  return *count;
}

}  // namespace

Count extensions(const Poset& poset, const Guard& guard) {
  return required(Counter<Count, Poset::Mask>(poset, kMostParts, guard).count());
}

std::optional<WideCount> try_extensions(const WidePoset& poset, const Guard& guard) {
  if (poset.size <= Poset::kCapacity) return extensions(Poset::from(poset), guard);
  return Counter<WideCount, WidePoset::Mask>(poset, kMostWideParts, guard).count();
}

WideCount extensions(const WidePoset& poset) { return required(try_extensions(poset)); }

int counting_bound(const WideCount& count) { return count <= 1 ? 0 : static_cast<int>(msb(count - 1)) + 1; }
int counting_bound(const Poset& poset) { return counting_bound(WideCount(extensions(poset))); }
int counting_bound(const WidePoset& poset) { return counting_bound(extensions(poset)); }

}  // namespace sortcert
