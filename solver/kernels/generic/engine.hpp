// The Kernels interface, on the parts in this folder.
#pragma once

#include "solver/kernels/generic/forms.hpp"
#include "solver/kernels/generic/predecessors.hpp"
#include "solver/kernels/generic/table.hpp"

SORTCERT_BEGIN_PATH

template <class Mask>
class Engine final : public Kernels {
 public:
  Engine(int elements, Guard guard)
      : guard_(std::move(guard)), size_(elements), width_(key_words(elements)), forms_(elements), table_(elements) {
    for (int x = 0; x < kWidth<Mask>; ++x) selves_.set(x, bit(x));
  }

  void comparisons(std::span<const Word> keys, int level, Count least, std::vector<Move>& moves) override {
    const Guarded guarded(guard_);
    posets_.clear();
    moves.clear();
    if (level == 0) return;
    const std::span orders(room(orders_, keys.size() / width_), keys.size() / width_);
    for (std::size_t i = 0; i < orders.size(); ++i) {
      orders[i] = unpack(&keys[i * width_]);
      posets_.push_back(orders[i].below);
    }
    table_.moves(orders, level, least, moves);
  }

  void predecessors(std::span<const Word> keys, int level, const format::Layer& claim, Count least,
                    std::vector<Move>& moves) override {
    const Guarded guarded(guard_);
    posets_.clear();
    moves.clear();
    by_width(level + 1, [&](auto& lister) {
      for (std::size_t at = 0; at < keys.size(); at += width_) {
        lister.run(unpack(&keys[at]), claim, least, posets_, moves);
      }
    });
  }

  void hold(const Poset& poset) override {
    posets_.resize(1);
    for (int x = 0; x < kWidth<Mask>; ++x) posets_[0].set(x, poset.below[x]);
  }

  void trade_held(std::any& aside) override {
    if (!aside.has_value()) aside = decltype(posets_)();
    posets_.swap(std::any_cast<decltype(posets_)&>(aside));
  }

  void forms(std::span<const Move> moves, Side side, Keys& keys) override {
    const Guarded guarded(guard_);
    forms_.run(moves.size(), Outcome{moves.data(), posets_.data(), selves_, side}, keys);
  }

  [[nodiscard]] std::uint64_t down_sets() const override { return table_.down_sets(); }

 private:
  // Up to 16 elements, e < 2^45.
  using Widest = std::conditional_t<sizeof(Mask) == 2, std::uint64_t, Count>;

  struct Outcome {
    const Move* moves;
    const Sets<Mask>* posets;
    const Sets<Mask>& selves;
    Side side;

    void operator()(std::size_t i, Sets<Mask>& outcome) const {
      using Some = typename Sets<Mask>::Vector;
      const Move& move = moves[i];
      const Sets<Mask>& below = posets[move.poset];
      const int u = side == Side::kLight ? move.v : move.u;
      const Some low = splat<Some>(side == Side::kSelf ? 0 : below[u] | bit(u));
      const Some top = splat<Some>(bit(move.u + move.v - u));
      for (int p = 0; p < below.kParts; ++p) {
        outcome.parts[p] = below.parts[p] | (low & Some(((below.parts[p] | selves.parts[p]) & top) == top));
      }
    }
  };

  // Calls `body` with the narrowest Predecessors for numbers below 2^bits. 3 * 12! < 2^32 and 3 * 20! < 2^64.
  template <class Body>
  void by_width(int bits, Body body) {
    if (bits <= 32 || size_ <= 12) {
      body(narrow_);
    } else if (bits <= 64 || size_ <= 20) {
      body(middle_);
    } else {
      body(wide_);
    }
  }

  Order<Mask> unpack(const Word* key) const {
    Word padded[key_words(kWidth<Mask>) + 1]{};
    for (std::size_t i = 0; i < width_; ++i) padded[i] = key[i];
    Order<Mask> order;
    Mask below[kWidth<Mask>];
#pragma GCC unroll 32
    for (int v = 0; v < kWidth<Mask>; ++v) {
      const int place = v * (v - 1) / 2;
      below[v] = (padded[place / 32] | std::uint64_t{padded[place / 32 + 1]} << 32) >> place % 32 & first_bits(v);
    }
    std::memcpy(&order.below, below, sizeof below);
    order.above = {};
    for (int v = 1; v < size_; ++v) order.above.add(below[v], bit(v));
    return order;
  }

  Guard guard_;
  int size_;
  std::size_t width_;
  Forms<Mask> forms_;
  Table<Mask> table_;
  Sets<Mask> selves_{};
  Predecessors<Mask, std::uint32_t> narrow_{size_};
  Predecessors<Mask, std::uint64_t> middle_{size_};
  Predecessors<Mask, Widest> wide_{size_};
  std::vector<Order<Mask>> orders_;
  std::vector<Sets<Mask>> posets_;
};

inline std::unique_ptr<Kernels> make(int elements, const Guard& guard) {
  if (elements <= 16) return std::make_unique<Engine<std::uint16_t>>(elements, guard);
  return std::make_unique<Engine<std::uint32_t>>(elements, guard);
}

SORTCERT_END_PATH
