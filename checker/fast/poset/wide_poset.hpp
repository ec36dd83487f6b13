// A poset of up to 64 elements, for the start and for strategies. These are small, so this type is plain, not fast.
#pragma once

#include <cstdint>
#include <memory_resource>
#include <string>
#include <vector>

namespace sortcert::checker {

// Two posets of one size have the same key if and only if they are in one class.
using WideKey = std::pmr::vector<std::uint64_t>;

class WidePoset {
 public:
  using Mask = std::uint64_t;

  // Bit u of below[v] says u < v. The relation must be a strict partial order.
  explicit WidePoset(std::vector<Mask> below);

  [[nodiscard]] int size() const { return static_cast<int>(below_.size()); }
  [[nodiscard]] const std::vector<Mask>& below() const { return below_; }
  [[nodiscard]] bool less(int u, int v) const { return (below_[v] >> u & 1) != 0; }
  [[nodiscard]] bool is_comparison(int u, int v) const { return u != v && !less(u, v) && !less(v, u); }
  [[nodiscard]] bool is_chain() const { return 2 * pairs() == size() * (size() - 1); }
  [[nodiscard]] int pairs() const;

  [[nodiscard]] WidePoset with(int u, int v) const;  // P + u<v
  [[nodiscard]] WidePoset dual() const;
  [[nodiscard]] WideKey key() const;

  // The covers, as in "{0<2 1<2}".
  [[nodiscard]] std::string text() const;

 private:
  std::vector<Mask> below_;
};

}  // namespace sortcert::checker
