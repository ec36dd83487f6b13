// The vector operations for any processor, with no intrinsics.
#pragma once

#include "solver/kernels/generic/plain_vectors.hpp"

SORTCERT_BEGIN_PATH

template <class Mask>
struct Packer {
  using Vector = Vec<Mask, sizeof(Mask)>;

  static std::uint32_t equal(Vector left, Vector right) { return left[0] == right[0] ? 1 : 0; }
  static Vector compress(Vector values, std::uint32_t /*lanes*/) { return values; }
  static Vector expand(Vector old, std::uint32_t lanes, Vector values) { return lanes != 0 ? values : old; }
};

SORTCERT_END_PATH
