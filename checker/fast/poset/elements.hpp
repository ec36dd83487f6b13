// The elements of a set that is held as the bits of a number.
#pragma once

#include <bit>
#include <concepts>

namespace sortcert::checker {

// for (int v : Elements(mask)) visits them in rising order.
template <std::unsigned_integral Bits>
class Elements {
 public:
  explicit Elements(Bits mask) : rest_(mask) {}

  [[nodiscard]] Elements begin() const { return *this; }
  [[nodiscard]] static Elements end() { return Elements(0); }

  int operator*() const { return std::countr_zero(rest_); }
  void operator++() { rest_ &= rest_ - 1; }
  bool operator==(const Elements&) const = default;

 private:
  Bits rest_;
};

}  // namespace sortcert::checker
