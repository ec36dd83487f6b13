// An exact form of a class, for one poset at a time: colour refinement, then a search over the cells that are left.
// The kernels hand their most symmetric posets to it.
#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/vf2_sub_graph_iso.hpp>
#include <numeric>

#include "solver/poset/bits.hpp"
#include "solver/poset/poset.hpp"

namespace sortcert {
namespace {

template <class Mask>
class Labeller {
 public:
  using Labelled = BasicPoset<Mask>;
  using Colours = std::array<std::uint64_t, Labelled::kCapacity>;
  using Order = std::array<int, Labelled::kCapacity>;

  explicit Labeller(const Labelled& poset) : poset_(poset) {}

  // The least relabelling among the leaves under `colours`. Each choice depends on the class alone.
  [[nodiscard]] Labelled least(const Colours& colours) const {
    const Mask cell = open_cell(colours);
    if (cell == 0) return relabelled(order(colours));
    std::vector<Colours> orbits;
    for (const int x : Members(cell)) {
      const Colours split = single_out(colours, x);
      if (std::none_of(orbits.begin(), orbits.end(), [&](const Colours& known) { return alike(known, split); })) {
        orbits.push_back(split);
      }
    }
    Labelled best = least(orbits.front());
    for (std::size_t i = 1; i < orbits.size(); ++i) best = std::min(best, least(orbits[i]));
    return best;
  }

  [[nodiscard]] Colours refined(Colours colours) const {
    for (int cells = count_cells(colours);;) {
      const Colours old = colours;
      for (int x = 0; x < poset_.size; ++x) {
        std::uint64_t low = 1;
        std::uint64_t high = 2;
        for (const int y : Members(poset_.below[x])) low += old[y];
        for (const int y : Members(poset_.above[x])) high += old[y];
        colours[x] = scramble(scramble(scramble(old[x]) + low) + high);
      }
      const int before = std::exchange(cells, count_cells(colours));
      if (cells <= before || cells == poset_.size) return colours;
    }
  }

 private:
  [[nodiscard]] int count_cells(Colours colours) const {
    std::sort(colours.begin(), colours.begin() + poset_.size);
    return static_cast<int>(std::unique(colours.begin(), colours.begin() + poset_.size) - colours.begin());
  }

  // The cell of least colour among those that are not all twins, or 0.
  [[nodiscard]] Mask open_cell(const Colours& colours) const {
    int first = -1;
    for (int x = 0; x < poset_.size; ++x) {
      for (int y = 0; y < x; ++y) {
        if (colours[x] != colours[y] || (first >= 0 && colours[first] <= colours[x])) continue;
        if (poset_.below[x] != poset_.below[y] || poset_.above[x] != poset_.above[y]) first = x;
      }
    }
    Mask cell = 0;
    for (int x = 0; first >= 0 && x < poset_.size; ++x) cell |= colours[x] == colours[first] ? bit<Mask>(x) : 0;
    return cell;
  }

  [[nodiscard]] Colours single_out(Colours colours, int x) const {
    colours[x] = scramble(colours[x] + 1);
    return refined(colours);
  }

  // By size of down-set first, which makes the order a linear extension.
  [[nodiscard]] Order order(const Colours& colours) const {
    Order elements{};
    std::iota(elements.begin(), elements.end(), 0);
    const auto rank = [&](int x) { return std::pair(std::popcount(poset_.below[x]), colours[x]); };
    std::sort(elements.begin(), elements.begin() + poset_.size, [&](int x, int y) { return rank(x) < rank(y); });
    return elements;
  }

  [[nodiscard]] Labelled relabelled(const Order& elements) const {
    Order label{};
    for (int i = 0; i < poset_.size; ++i) label[elements[i]] = i;
    Labelled result{.size = poset_.size};
    for (int v = 0; v < poset_.size; ++v) {
      for (const int u : Members(poset_.below[v])) {
        result.below[label[v]] |= bit<Mask>(label[u]);
        result.above[label[u]] |= bit<Mask>(label[v]);
      }
    }
    return result;
  }

  [[nodiscard]] Order first_leaf(Colours colours) const {
    while (const Mask cell = open_cell(colours)) colours = single_out(colours, std::countr_zero(cell));
    return order(colours);
  }

  // Whether an automorphism carries one colouring to the other. Refinement nearly always finds it; VF2 decides the
  // rest.
  [[nodiscard]] bool alike(const Colours& left, const Colours& right) const {
    if (!std::is_permutation(left.begin(), left.end(), right.begin())) return false;
    const Order from = first_leaf(left);
    const Order to = first_leaf(right);
    const auto same_colour = [&](std::size_t x, std::size_t y) { return left[x] == right[y]; };
    if (std::equal(from.begin(), from.end(), to.begin(), same_colour) && relabelled(from) == relabelled(to)) {
      return true;
    }
    boost::adjacency_list<boost::vecS, boost::vecS, boost::bidirectionalS> hasse(poset_.size);
    for (const auto& [u, v] : poset_.covers()) boost::add_edge(u, v, hasse);
    const auto stop_at_first = [](const auto& /*forth*/, const auto& /*back*/) { return false; };
    return boost::vf2_graph_iso(hasse, hasse, stop_at_first, boost::vertex_order_by_mult(hasse),
                                boost::vertices_equivalent(same_colour));
  }

  const Labelled& poset_;
};

template <class Mask>
BasicPoset<Mask> least_labelling(const BasicPoset<Mask>& poset) {
  typename Labeller<Mask>::Colours colours{};
  colours.fill(1);
  const Labeller<Mask> labeller(poset);
  return labeller.least(labeller.refined(colours));
}

}  // namespace

template <class Mask>
BasicPoset<Mask> representative(const BasicPoset<Mask>& poset) {
  return std::min(least_labelling(poset), least_labelling(poset.dual()));
}

template Poset representative(const Poset&);
template WidePoset representative(const WidePoset&);

}  // namespace sortcert
