// One step back from a poset P: each Q with Q + u<v = P and e(Q + v<u) <= e(P).
//
// For a cover (u, v), Q is P less some relations x < y with x <= u and v <= y. A candidate drops one more cover
// than its parent, and never one that an elder child of that parent dropped, which meets each Q once. An extension of
// the sibling Q + v<u runs through down-sets of P up to v and again from u on, so only the down-sets between are
// counted anew, for a batch of candidates at once.
//
// Dropping one cover at most doubles e, so a candidate whose parent was kept has a sibling of at most 3 e(P).
// T must hold that. Other candidates may wrap, and are never read.
#pragma once

template <class Mask, class T>
class Predecessors {
 public:
  Predecessors(int elements, Paths<Mask>& paths, Sums<T>& sums) : size_(elements), paths_(paths), sums_(sums) {}

  // Appends to `posets` and `moves`, as Kernels::predecessors describes them.
  void run(const Order<Mask>& order, const format::Layer& claim, Count least, std::vector<Sets<Mask>>& posets,
           std::vector<Move>& moves) {
    // Twins give the same classes, so only the first of a run is used.
    std::uint32_t firsts = 1;
    for (int x = 1; x < size_; ++x) firsts |= static_cast<std::uint32_t>(order.near(x) != order.near(x - 1)) << x;
    Sets<Mask> lower{};  // the elements that each one covers
    int edges = 0;
    for (int v = 1; v < size_; ++v) {
      lower.set(v, order.below[v] & ~order.above.meeting(order.below[v]));
      edges += std::popcount(lower[v]);
    }
    const std::uint32_t tops = lower.meeting(firsts) & firsts;
    if (tops == 0) return;
    paths_.link(order, first_bits(size_));
    const T extensions = paths_.count(sums_.heads, sums_.tails);
    if (Count{2} * extensions < claim.least_extensions) return;
    const T need = claim.least_extensions > extensions ? static_cast<T>(claim.least_extensions - extensions) : 0;

    for (const int v : Members(tops)) {
      for (const int u : Members(lower[v] & firsts)) {
        search(order, u, v, edges, extensions);
        for (const Candidate& candidate : std::span(candidates_.data(), count_)) {
          if (!(candidate.kept & (candidate.sibling >= need) & (candidate.edges <= claim.most_edges))) continue;
          const auto balance = static_cast<std::uint32_t>(static_cast<float>(extensions) * Move::kWhole /
                                                          static_cast<float>(extensions + candidate.sibling));
          moves.emplace_back() = {static_cast<std::uint32_t>(posets.size()),
                                  static_cast<std::uint32_t>(u),
                                  static_cast<std::uint32_t>(v),
                                  false,
                                  true,
                                  candidate.sibling >= least,
                                  balance};
          posets.push_back(candidate.order.below);
        }
      }
    }
  }

 private:
  static constexpr int kBatch = kVectorBytes == 64 && sizeof(T) == 4 ? 16 : 8;
  static constexpr int kAhead = 7;  // more would fill a batch, but weaken its order and so widen its lattice
  using Counts = Row<T, kBatch>;
  using Pack = Packer<Mask>;
  using V = typename Pack::Vector;

  struct Candidate {
    Order<Mask> order;
    T sibling;
    std::uint32_t parent;
    std::uint32_t brood_end;  // past the last child of the same parent
    std::uint32_t lanes;      // of the batch in hand, those that descend from this candidate
    std::uint32_t edges;      // its parent's until it is expanded
    std::uint8_t x, y;        // the last relation dropped
    bool kept;
  };

  static void drop(const Order<Mask>& from, int x, int y, Candidate& child) {
    for (int p = 0; p < Sets<Mask>::kParts; ++p) {
      using Some = typename Sets<Mask>::Vector;
      const int shift = p * Sets<Mask>::kStep;
      child.order.below.parts[p] = from.below.parts[p] ^ keep(splat<Some>(bit(x)), bit(y) >> shift);
      child.order.above.parts[p] = from.above.parts[p] ^ keep(splat<Some>(bit(y)), bit(x) >> shift);
    }
    child.x = x;
    child.y = y;
    child.lanes = 0;
  }

  // The children drop a cover that a younger child of the same parent dropped, or one that the last drop laid bare.
  void expand(std::uint32_t i) {
    Candidate* candidates = room(candidates_, count_ + kWidth<Mask> * kWidth<Mask> / 4);
    Candidate& candidate = candidates[i];
    const Order<Mask> order = candidate.order;
    const int x = candidate.x;
    const int y = candidate.y;
    const std::uint32_t under = candidate.order.below[y];
    const std::uint32_t over = candidate.order.above[x];
    const std::uint32_t lows = candidate.order.below[x] & ~order.above.meeting(under);
    const std::uint32_t highs = candidate.order.above[y] & ~order.below.meeting(over);
    const std::uint32_t edges = candidate.edges += std::popcount(lows) + std::popcount(highs) - 1;
    const std::uint32_t end = count_ + (candidate.brood_end - i - 1) + std::popcount(lows) + std::popcount(highs);
    // One loop for all three kinds, as the end of each would be a branch that cannot be predicted.
    std::uint64_t bare = lows | std::uint64_t{highs} << 32;
    for (std::uint32_t at = count_, younger = i + 1; at < end; ++at) {
      const int place = std::countr_zero(bare);
      const int kind = place >> 5;
      const int xs[]{place, x, candidates[younger].x};
      const int ys[]{y, place & 31, candidates[younger].y};
      younger += place >> 6;
      bare &= bare - 1;
      Candidate& child = candidates[at];
      drop(order, xs[kind], ys[kind], child);
      child.parent = i;
      child.brood_end = end;
      child.edges = edges;
    }
    count_ = end;
  }

  // Leaves in candidates_ every Q for this cover, among others that are not `kept`.
  void search(const Order<Mask>& order, int u, int v, int edges, T extensions) {
    Candidate& root = *room(candidates_, 1);
    drop(order, u, v, root);
    root.parent = 0;
    root.brood_end = count_ = 1;
    root.edges = edges;
    root.kept = true;
    for (std::uint32_t expanded = 0, counted = 0;;) {
      // Candidates are expanded before their own count is known, so that a batch has enough of them.
      for (; expanded < count_ && count_ < counted + kAhead; ++expanded) {
        if (expanded >= counted || candidates_[expanded].kept) expand(expanded);
      }
      // Past the last count, the children of a lost candidate are lost too.
      while (counted < count_ && !candidates_[candidates_[counted].parent].kept) candidates_[counted++].kept = false;
      if (counted == count_ && expanded == count_) return;
      if (counted == count_) continue;
      const std::uint32_t end = std::min(count_, counted + kBatch);
      Counts siblings;
      count_siblings(order, u, v, counted, end, siblings);
      for (int lane = 0; counted < end; ++lane) {
        Candidate& candidate = candidates_[counted++];
        candidate.sibling = siblings[lane];
        candidate.kept = candidates_[candidate.parent].kept & (candidate.sibling <= extensions);
      }
    }
  }

  // The weakest order of the batch. Fills `lanes` and droppers_.
  Order<Mask> weakest(const Order<Mask>& order, std::uint32_t begin, std::uint32_t end) {
    Order<Mask> weak = order;
    Candidate* candidates = candidates_.data();
    for (std::uint32_t i = begin; i < end; ++i) {
      candidates[i].lanes = bit(static_cast<int>(i - begin));
      for (int p = 0; p < Sets<Mask>::kParts; ++p) {
        weak.below.parts[p] &= candidates[i].order.below.parts[p];
        weak.above.parts[p] &= candidates[i].order.above.parts[p];
      }
    }
    for (std::uint32_t i = end - 1; i > 0; --i) {
      const Candidate& candidate = candidates[i];
      candidates[candidate.parent].lanes |= candidate.lanes;
      droppers_[candidate.y][candidate.x] |= candidate.lanes;
    }
    return weak;
  }

  // For each set between, the lanes in which it is a down-set: those that drop every relation that it breaks.
  void find_valid(std::uint32_t end, Mask* valid) {
    const std::span<Candidate> dropping(candidates_.data() + 1, end - 1);
    for (int i = 0; i < between_.size(); i += kLanes<V>) {
      const V sets = load<V>(between_.sets() + i);
      V lanes = ~V{};
      for (const Candidate& candidate : dropping) {
        const V top = splat<V>(bit(candidate.y));
        const V breaks = V((sets & (top | static_cast<Mask>(bit(candidate.x)))) == top);
        lanes &= ~breaks | droppers_[candidate.y][candidate.x];
      }
      store(valid + i, lanes);
    }
    for (Candidate& candidate : dropping) candidate.lanes = droppers_[candidate.y][candidate.x] = 0;
  }

  void count_siblings(const Order<Mask>& order, int u, int v, std::uint32_t begin, std::uint32_t end, Counts& total) {
    const Order<Mask> weak = weakest(order, begin, end);
    const std::uint32_t base = weak.below[v] | bit(v);
    const std::uint32_t after = weak.above[u] | bit(u);
    const std::uint32_t free = first_bits(size_) & ~base & ~after;
    between_.list(weak, base, free);

    // Columns: the set of P before v, the set of P after u, the valid lanes, and then the links of each chain.
    const std::size_t stride = between_.stride();
    Mask* columns = between_.columns(columns_, 3 + between_.chains());
    const std::size_t slack = kLanes<V>;
    Mask* entries = room(numbers_, 2 * paths_.stride() + (between_.chains() + 1) * stride + 2 * slack);
    Mask* exits = paths_.select({weak.below[v] | bit(u), weak.below[v]}, entries);
    Mask* next = paths_.select({weak.above[u] | bit(v), bit(v)}, exits);
    const Mask* from[kWidth<Mask>];
    for (const int x : Members(free)) next = between_.select(weak.can_take(x), const_cast<Mask*>(from[x] = next));
    find_valid(end, columns + 2 * stride);
    between_.spread({order.above[v], 0}, entries, columns);
    between_.spread({order.below[u], order.below[u]}, exits, columns + stride);
    for (const int x : Members(free)) {
      between_.spread(weak.can_give(x), from[x], columns + (3 + between_.chain_of(x)) * stride);
    }

    const int size = between_.size();
    Counts* heads = room(heads_, size + 1);
    heads[0] = Counts{};
    with_count<sizeof(T) == 4, 0>(between_.chains(), [&](auto chains) {
      using Some = typename Counts::Vector;
      const T* outer_heads = sums_.heads.data();
      const T* outer_tails = sums_.tails.data();
      Counts sum{};
      for (int i = 0; i < size; ++i) {
        for (int p = 0; p < Counts::kParts; ++p) {
          Some head = splat<Some>(outer_heads[columns[i]]);
          for (int c = 0; c < chains; ++c) head += heads[columns[(3 + c) * stride + i]].parts[p];
          head = keep(head, columns[2 * stride + i] >> p * Counts::kStep);
          heads[i + 1].parts[p] = head;
          sum.parts[p] += head * outer_tails[columns[stride + i]];
        }
      }
      total = sum;
    });
  }

  int size_;
  Paths<Mask>& paths_;
  Sums<T>& sums_;
  Lattice<Mask> between_;
  std::vector<Candidate> candidates_;
  std::uint32_t count_ = 0;
  Mask droppers_[kWidth<Mask>][kWidth<Mask>]{};  // [y][x]: the lanes that drop x < y
  std::vector<Mask> columns_, numbers_;
  std::vector<Counts> heads_;
};
