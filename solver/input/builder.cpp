#include "solver/input/builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/breadth_first_search.hpp>

#include "solver/input/text.hpp"

namespace sortcert::input {
namespace {

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Builder::Relation>;

// The shortest cycle that `closing` makes with the relations before it.
[[noreturn]] void refuse_cycle(const Graph& graph, const Builder::Relation& closing,
                               const std::vector<std::string>& names) {
  std::vector<Graph::edge_descriptor> reached_by(names.size());
  boost::breadth_first_search(graph, closing.upper,
                              boost::visitor(boost::make_bfs_visitor(
                                  boost::record_edge_predecessors(reached_by.data(), boost::on_tree_edge()))));
  std::string cycle = fmt::format("{} < {}", names[closing.lower], names[closing.upper]);
  std::string lines = std::to_string(closing.line);
  for (int at = closing.lower; at != closing.upper; at = graph[reached_by[at]].lower) {
    const Builder::Relation& step = graph[reached_by[at]];
    cycle.insert(0, names[step.lower] + " < ");
    lines.insert(0, fmt::format("{}, ", step.line));
  }
  refuse(closing.line,
         fmt::format("a cycle: {} (from line{} {})", cycle, closing.lower == closing.upper ? "" : "s", lines));
}

// Symbols such as x1 and X1 differ on purpose; words that differ in case are more often one name typed twice.
bool is_symbol(const std::string& name) {
  const auto letters = std::ranges::count_if(
      name, [](unsigned char c) { return c >= 0xC0 || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z'); });
  return letters == 1 && name.find_first_of(". ") == std::string::npos;
}

}  // namespace

int Builder::element(const std::string& name, int line) {
  const auto known = std::ranges::find(names_, name);
  if (known != names_.end()) return static_cast<int>(known - names_.begin());
  if (name.empty()) refuse(line, "an empty name");
  if (name.size() > format::kMaxNameBytes) {
    refuse(line, fmt::format("the name {} is longer than {} bytes", cited(name), format::kMaxNameBytes));
  }
  for (const std::string& other : names_) {
    if (folded(other) == folded(name) && !(is_symbol(other) && is_symbol(name))) {
      refuse(line, fmt::format("{} and {} may be one element or two; spell them alike, or rename one", cited(other),
                               cited(name)));
    }
  }
  if (names_.size() == kMaxElements) {
    refuse(line, fmt::format("more than {} elements: {} is one too many", kMaxElements, cited(name)));
  }
  names_.push_back(name);
  return static_cast<int>(names_.size()) - 1;
}

void Builder::relate(int lower, int upper, int line) {
  const auto same = [&](const Relation& known) { return known.lower == lower && known.upper == upper; };
  if (std::ranges::none_of(relations_, same)) relations_.push_back({lower, upper, line});
}

Reading Builder::finish() const {
  if (names_.empty()) refuse(0, "no element is named");
  Reading reading;
  reading.poset = Poset::antichain(static_cast<int>(names_.size()));
  Graph graph(names_.size());
  for (const Relation& relation : relations_) {
    const auto [lower, upper, line] = relation;
    if (lower == upper || reading.poset.less(upper, lower)) refuse_cycle(graph, relation, names_);
    if (!reading.poset.less(lower, upper)) reading.poset = reading.poset.with(lower, upper);
    boost::add_edge(lower, upper, relation, graph);
  }
  reading.names = names_;
  reading.notes = notes_;
  return reading;
}

}  // namespace sortcert::input
