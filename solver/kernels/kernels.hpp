// The hot loops of the searches, behind one interface. Each path gives the same results, bit for bit.
#pragma once

#include <any>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "solver/poset/guard.hpp"
#include "solver/poset/key.hpp"

namespace sortcert {

// A comparison in a poset that the kernels hold, with e(P + u<v) >= e(P + v<u).
struct Move {
  static constexpr float kWhole = 1 << 18;

  std::uint32_t poset = 0;  // its place among the held posets
  std::uint8_t u = 0, v = 0;
  bool tie = false;  // both outcomes are default answers; if not, u < v is the only one
  bool heavy_in_scope = false;
  bool light_in_scope = false;
  std::uint32_t balance = 0;  // about kWhole e(P + u<v) / e(P), for ordering and sampling only

  bool operator==(const Move&) const = default;
};

enum class Side { kHeavy, kLight, kSelf };  // P + u<v, P + v<u, P

// A workspace for one thread and one number of elements. The first three calls replace the posets that it holds.
class Kernels {
 public:
  Kernels() = default;
  Kernels(const Kernels&) = delete;
  Kernels& operator=(const Kernels&) = delete;
  virtual ~Kernels() = default;

  // Holds the posets of `keys`, which have e <= 2^level, and lists poset by poset the comparisons with both outcomes
  // at most 2^(level - 1), but for those that twins repeat. An outcome is in scope from `least` extensions on.
  virtual void comparisons(std::span<const Word> keys, int level, Count least, std::vector<Move>& moves) = 0;

  // Holds each Q within `claim` whose heavier outcome is a poset of `keys`, and lists that comparison of it. Those
  // posets have e <= 2^(level - 1). The lighter outcome is in scope from `least` extensions on, but is not marked so
  // where the two elements are twins: it is then that poset of `keys` again, and needs no look-up.
  virtual void predecessors(std::span<const Word> keys, int level, const format::Layer& claim, Count least,
                            std::vector<Move>& moves) = 0;

  // Holds one poset with any labels.
  virtual void hold(const Poset& poset) = 0;

  // Trades the posets that it holds for those in `aside`, which is empty or comes from kernels like these.
  virtual void trade_held(std::any& aside) = 0;

  // The key of one side of each move.
  virtual void forms(std::span<const Move> moves, Side side, Keys& keys) = 0;

  // A measure of work: the down-sets that comparisons() has listed so far. It lists them all if given one poset a call.
  [[nodiscard]] virtual std::uint64_t down_sets() const = 0;

  Words key_of(const Poset& poset);
};

enum class Path { kPortable, kAvx2, kAvx512 };

std::string_view name(Path path);
std::vector<Path> runnable_paths();  // on this processor, slowest first

// The path named by SORTCERT_KERNELS, or else the fastest. Throws Error if the name is unknown or cannot run.
Path chosen_path();

// The guard is called before a wide poset takes a mebibyte or more, with the bytes, and with 0 before any other slow
// step. If it throws, the kernels are fit only to be destroyed.
std::unique_ptr<Kernels> make_kernels(int elements, Path path = chosen_path(), const Guard& guard = {});

}  // namespace sortcert
