// Brute force: every class of posets on up to seven elements, with its cost. It shares no code with either program.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <deque>
#include <numeric>
#include <unordered_map>
#include <utility>
#include <vector>

#include "format/certificate.hpp"

namespace soundness {

namespace format = sortcert::format;
constexpr int kLargest = 7;

// A relation: bit 8v + u says u < v.
struct Order {
  int n = 0;
  std::uint64_t bits = 0;

  static Order of(const format::Start& start) {
    Order p{static_cast<int>(start.below.size())};
    for (int v = 0; v < p.n; ++v) p.bits |= std::uint64_t{start.below[v]} << 8 * v;
    return p;
  }
  format::Start start() const {
    format::Start start;
    for (int v = 0; v < n; ++v) start.below.push_back(bits >> 8 * v & 255);
    return start;
  }

  bool less(int u, int v) const { return (bits >> (8 * v + u) & 1) != 0; }
  bool comparison(int u, int v) const { return u != v && !less(u, v) && !less(v, u); }
  int pairs() const { return std::popcount(bits); }

  Order with(int u, int v) const {
    Order outcome = *this;
    for (int y = 0; y < n; ++y) {
      if (y == v || less(v, y)) outcome.bits |= ((bits >> 8 * u & 255) | 1U << u) << 8 * y;
    }
    return outcome;
  }

  // The relations x < y that pass through a third element.
  std::uint64_t squared() const {
    std::uint64_t through = 0;
    for (int i = 0; i < n * n; ++i) {
      if (less(i / n, i % n)) through |= (bits >> 8 * (i / n) & 255) << 8 * (i % n);
    }
    return through;
  }
  bool is_poset() const { return (bits & 0x8040201008040201) == 0 && (squared() & ~bits) == 0; }
  unsigned edges() const { return std::popcount(bits & ~squared()); }

  std::vector<std::pair<int, int>> comparisons() const {
    std::vector<std::pair<int, int>> list;
    for (int i = 0; i < n * n; ++i) {
      if (i / n < i % n && comparison(i / n, i % n)) list.emplace_back(i / n, i % n);
    }
    return list;
  }

  // The least relabelling among those that list the elements by their degrees.
  std::uint64_t least_labelling(bool dual) const {
    std::array<int, 8> degrees{}, label{}, place{};
    for (std::uint64_t rest = bits; rest != 0; rest &= rest - 1) {
      degrees[std::countr_zero(rest) % 8] += dual ? 8 : 1;
      degrees[std::countr_zero(rest) / 8] += dual ? 1 : 8;
    }
    const auto by_degrees = [&](int u, int v) { return degrees[u] < degrees[v]; };
    const auto first = label.begin(), last = first + n;
    for (int v = 0; v < n; ++v) {
      int rank = 0;
      for (int u = 0; u < n; ++u) rank += 8 * degrees[u] + u < 8 * degrees[v] + v ? 1 : 0;
      label[rank] = v;
    }
    std::uint64_t least = UINT64_MAX;
    for (bool more = true; more;) {
      std::uint64_t relabelled = 0;
      for (int v = 0; v < n; ++v) place[label[v]] = v;
      for (std::uint64_t rest = bits; rest != 0; rest &= rest - 1) {
        const int u = place[std::countr_zero(rest) % 8], v = place[std::countr_zero(rest) / 8];
        relabelled |= std::uint64_t{1} << (dual ? 8 * u + v : 8 * v + u);
      }
      least = std::min(least, relabelled);
      more = false;  // an odometer, with one wheel to each run of equal degrees
      for (auto run = first; !more && run != last;) {
        const auto end = std::upper_bound(run, last, *run, by_degrees);
        more = std::next_permutation(run, end);
        run = end;
      }
    }
    return least;
  }
};

struct Class {
  int number = 0;
  Order poset;
  std::uint64_t extensions = 1;
  unsigned edges = 0;
  int cost = 0;                                       // S(P), by its definition
  std::vector<std::array<const Class*, 2>> outcomes;  // of each comparison
  bool is_chain() const { return outcomes.empty(); }
};

class Universe {
 public:
  std::deque<Class> classes;

  // Every poset can be reached from the antichain by comparisons.
  static Universe& of(int n) {
    static std::array<Universe, kLargest + 1> all;
    if (all.at(n).classes.empty()) all[n].find({n});
    return all[n];
  }

  const Class* find(const Order& p) {
    auto& recent = recent_[p.bits * 0x9e3779b97f4a7c15U >> 48];
    if (recent.second != nullptr && recent.first == p.bits) return recent.second;
    const std::uint64_t name = std::min(p.least_labelling(false), p.least_labelling(true));
    if (!named_.contains(name)) add({p.n, name});
    return (recent = {p.bits, named_[name]}).second;
  }

 private:
  void add(const Order& p) {
    Class made{0, p, 1, p.edges(), 0, {}};
    for (const auto& [u, v] : p.comparisons()) {
      const Class *a = find(p.with(u, v)), *b = find(p.with(v, u));
      const int cost = 1 + std::max(a->cost, b->cost);
      made.cost = made.is_chain() ? cost : std::min(made.cost, cost);
      made.extensions = a->extensions + b->extensions;
      made.outcomes.push_back({a, b});
    }
    made.number = static_cast<int>(classes.size());
    named_[p.bits] = &classes.emplace_back(made);
  }

  std::unordered_map<std::uint64_t, const Class*> named_;
  std::vector<std::pair<std::uint64_t, const Class*>> recent_{1U << 16};  // labelled posets, by a hash
};

inline const Class* class_of(const Order& p) { return Universe::of(p.n).find(p); }

}  // namespace soundness
