// The kernels for any processor, with no intrinsics.
#include "solver/kernels/paths.hpp"

namespace sortcert::portable {

constexpr std::size_t kVectorBytes = 16;
#include "solver/kernels/generic/vectors.hpp"

template <class Mask>
struct Packer {
  using Vector = Vec<Mask, sizeof(Mask)>;

  static std::uint32_t equal(Vector left, Vector right) { return left[0] == right[0] ? 1 : 0; }
  static Vector compress(Vector values, std::uint32_t /*lanes*/) { return values; }
  static Vector expand(Vector old, std::uint32_t lanes, Vector values) { return lanes != 0 ? values : old; }
};

#include "solver/kernels/generic/engine.hpp"

}  // namespace sortcert::portable

std::unique_ptr<sortcert::Kernels> sortcert::make_portable_kernels(int elements) { return portable::make(elements); }
