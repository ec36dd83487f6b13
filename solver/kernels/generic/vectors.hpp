// Vectors of kVectorBytes, and the plain form of each operation that a path may overload with a faster one.
// The files of this folder are included inside a path's namespace: see paths.hpp.
//
// A path also defines Packer<Mask>, on a Vector of its choice, with a lane set as a bit mask:
//   equal(a, b)                 the lanes that are equal
//   compress(values, lanes)     those lanes, moved to the front
//   expand(old, lanes, values)  `old` with the first values moved into those lanes
#pragma once

template <class T, std::size_t kBytes = kVectorBytes>
using Vec = typename VectorOf<T, sizeof(T) == 16 ? 16 : kBytes>::Type;

template <class V>
using Lane = std::remove_cvref_t<decltype(std::declval<V>()[0])>;

template <class V>
constexpr int kLanes = sizeof(V) / sizeof(Lane<V>);

template <class V>
V load(const void* from) {
  V vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class V>
void store(void* to, V vector) {
  std::memcpy(to, &vector, sizeof vector);
}

template <class V, class T>
V splat(T value) {
  return V{} + static_cast<Lane<V>>(value);
}

// Lane i holds i.
template <class V>
V iota() {
  V vector{};
  for (int i = 0; i < kLanes<V>; ++i) vector[i] = i;
  return vector;
}

// Lane i holds 2^i.
template <class V>
V lane_bits() {
  V vector{};
  for (int i = 0; i < kLanes<V>; ++i) vector[i] = Lane<V>{1} << i;
  return vector;
}

// The given lanes of `values`, and zero in the rest.
template <class V>
V keep(V values, std::uint32_t lanes) {
  if constexpr (kLanes<V> == 1) return values & (Lane<V>{0} - (lanes & 1U));
  return values & V((splat<V>(lanes) & lane_bits<V>()) != 0);
}

template <class V>
std::uint32_t at_most(V left, V right) {
  std::uint32_t lanes = 0;
  for (int i = 0; i < kLanes<V>; ++i) lanes |= static_cast<std::uint32_t>(left[i] <= right[i]) << i;
  return lanes;
}

template <class V>
std::uint32_t nonzero(V values) {
  return at_most(values, V{}) ^ first_bits(kLanes<V>);
}

// sum + term in the lanes whose set holds the one member of `bits`, and sum in the rest.
template <class V>
V add_where(V sum, V sets, V bits, V term) {
  return sum + (term & V((sets & bits) == bits));
}

// kCount numbers in as few vectors as will hold them.
template <class T, int kCount>
struct Row {
  using Vector = Vec<T, std::min(kVectorBytes, sizeof(T) * kCount)>;
  static constexpr int kStep = kLanes<Vector>;
  static constexpr int kParts = kCount / kStep;

  // The alignment is spelled out since the standard library, built without this path's target, would choose less.
  alignas(sizeof(Vector)) Vector parts[kParts];

  T operator[](int i) const { return load<T>(reinterpret_cast<const char*>(parts) + sizeof(T) * i); }
  void set(int i, T value) { store(reinterpret_cast<char*>(parts) + sizeof(T) * i, value); }

  // Adds `term` at the given places.
  void add(std::uint32_t places, T term) {
    for (int p = 0; p < kParts; ++p) parts[p] += keep(splat<Vector>(term), places >> p * kStep);
  }
  // The places whose number shares a bit with `bits`.
  [[nodiscard]] std::uint32_t meeting(std::uint32_t bits) const {
    std::uint32_t places = 0;
    for (int p = 0; p < kParts; ++p) places |= nonzero(parts[p] & static_cast<T>(bits)) << p * kStep;
    return places;
  }
  // The places whose number is in low .. high.
  [[nodiscard]] std::uint32_t within(T low, T high) const {
    std::uint32_t places = 0;
    for (int p = 0; p < kParts; ++p) places |= at_most(parts[p] - low, splat<Vector>(high - low)) << p * kStep;
    return places;
  }
};

// A mask has a bit for each element, so it is 16 bits wide up to 16 elements and 32 bits beyond.
template <class Mask>
constexpr int kWidth = 8 * sizeof(Mask);

// A poset, as the set below each element.
template <class Mask>
using Sets = Row<Mask, kWidth<Mask>>;

// Grows but never shrinks, and so costs nothing once warm.
template <class T>
T* room(std::vector<T>& buffer, std::size_t count) {
  if (buffer.size() < count) buffer.resize(count + count / 4);
  return buffer.data();
}
