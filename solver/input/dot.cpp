// Graphviz DOT, through Boost.Graph's reader. That reader takes no unquoted name outside ASCII, gives no line with an
// error and has no limits, so it gets a bounded text in which each identifier is a number.
#include <fmt/format.h>

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/graphviz.hpp>
#include <map>
#include <set>
#include <utility>

#include "solver/input/dot_tokens.hpp"
#include "solver/input/parsers.hpp"
#include "solver/input/text.hpp"

namespace sortcert::input {
namespace {

constexpr std::size_t kMostTokens = 20'000, kMostEdges = 100'000, kMostBraces = 200;

// Each member holds the position of a token, in decimal, or nothing.
struct Node {
  std::string id, label;
};
struct Edge {
  std::string dir, style;
};
using DotGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, Node, Edge>;
using DotTokens = std::vector<DotToken>;

// An arrow at a subgraph stands for many edges, and the reader would drop those of a subgraph that has arrows itself.
void check_subgraphs(const DotTokens& tokens) {
  struct Group {
    std::size_t names = 0, factor = 0;  // factor: the size of the other end, if an arrow leads here
    bool arrows = false;
  };
  std::vector<Group> open(1);
  std::set<std::string> subgraphs;
  Group last;  // the end point that was read last
  std::size_t edges = 0, factor = 0, braces = 0;
  bool reopened = false;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const DotToken& token = tokens[at];
    bool misread = false;
    if (token.is("subgraph") && at + 1 < tokens.size() && tokens[at + 1].identifier) {
      reopened = !subgraphs.insert(tokens[++at].text).second;
      if (at + 1 == tokens.size() || !tokens[at + 1].is("{")) refuse(token.line, "a subgraph needs its '{'");
    } else if (token.is("{")) {
      if (++braces > kMostBraces) refuse(token.line, fmt::format("more than {} pairs of braces", kMostBraces));
      open.push_back({0, std::exchange(factor, 0), std::exchange(reopened, false)});
    } else if (token.is("}") && open.size() > 1) {
      last = open.back();
      open.pop_back();
      open.back().names += last.names;
      open.back().arrows = open.back().arrows || last.arrows;
      edges += last.factor * last.names;
      misread = last.factor > 0 && last.arrows;
    } else if (token.is("->")) {
      factor = std::max<std::size_t>(last.names, 1);
      open.back().arrows = true;
      misread = last.arrows;
    } else if (token.identifier) {
      last = {1};
      ++open.back().names;
      edges += std::exchange(factor, 0);
    }
    if (misread)
      refuse(token.line, "a subgraph at the end of an arrow must be a plain list of nodes, as in {a b} -> c");
    if (edges > kMostEdges) refuse(token.line, fmt::format("more than {} edges", kMostEdges));
  }
}

// A node is written as the position of its first mention, and any other identifier as its own position. "strict" is
// left out, since it would hide a loop.
std::string numbered(const DotTokens& tokens, std::size_t count) {
  std::map<std::string_view, std::size_t> first;
  std::string text;
  bool in_body = false, in_list = false;
  for (std::size_t at = 0; at < count; ++at) {
    const DotToken& token = tokens[at];
    // The reader of Boost 1.74 fails on a subgraph that has no name.
    if (in_body && token.is("{") && !(at > 1 && tokens[at - 2].is("subgraph") && tokens[at - 1].identifier)) {
      text += fmt::format("{} s{} ", tokens[at - 1].is("subgraph") ? "" : "subgraph", at);
    }
    in_body = in_body || token.is("{");
    if (token.is("[") || token.is("]")) in_list = token.is("[");
    if (!token.identifier) {
      if (at > 0 || !token.is("strict")) text += token.text;
    } else if (at + 1 < tokens.size() && tokens[at + 1].is("=")) {
      text += in_list ? token.text : "setting";
    } else {
      const bool node = in_body && !in_list && !tokens[at - 1].is("subgraph") && !tokens[at - 1].is("=");
      text += std::to_string(node ? first.try_emplace(token.text, at).first->second : at);
    }
    text += ' ';
  }
  return text;
}

// Reads the first `count` tokens, and returns the reader's complaint, if any.
std::string read_graph(const DotTokens& tokens, std::size_t count, DotGraph& graph) {
  boost::dynamic_properties properties(boost::ignore_other_properties);
  properties.property("node_id", get(&Node::id, graph)).property("label", get(&Node::label, graph));
  properties.property("dir", get(&Edge::dir, graph)).property("style", get(&Edge::style, graph));
  try {
    boost::read_graphviz(numbered(tokens, count), graph, properties);
    return "";
  } catch (const boost::undirected_graph_error&) {
    refuse(tokens[0].line, "an undirected graph does not say which element is lower; write digraph and a -> b");
  } catch (const boost::graph_exception& error) {
    return error.what();
  }
}

bool ends_early(const std::string& complaint) { return complaint.find("<eof>") != std::string::npos; }

// The fault is the first token at which the reader complains of more than an early end.
[[noreturn]] void refuse_syntax(const DotTokens& tokens, const std::string& complaint) {
  if (ends_early(complaint)) refuse(tokens.back().line, "the DOT text ends before its closing '}'");
  std::size_t good = 0, bad = tokens.size();
  while (bad - good > 1) {
    const std::size_t middle = (good + bad) / 2;
    DotGraph scratch;
    const std::string partial = read_graph(tokens, middle, scratch);
    (partial.empty() || ends_early(partial) ? good : bad) = middle;
  }
  refuse(tokens[bad - 1].line,
         fmt::format("bad DOT at {}: {}", cited(tokens[bad - 1].text), complaint.substr(0, complaint.find(" (token"))));
}

// Labels are the names only if they tell all nodes apart, and are plain text.
bool labels_serve(const std::vector<std::string>& labels) {
  std::set<std::string> distinct;
  return std::ranges::all_of(labels, [&](const std::string& label) {
    return !label.empty() && label.size() <= format::kMaxNameBytes && !label.starts_with('<') &&
           label.find('\\') == std::string::npos && distinct.insert(folded(label)).second;
  });
}

// The reader keeps no line for an edge. This is that of an arrow between the two nodes, if one is written out.
using Arrows = std::map<std::pair<std::string_view, std::string_view>, int>;
Arrows arrow_lines(const DotTokens& tokens) {
  Arrows lines;
  for (std::size_t at = 1; at + 1 < tokens.size(); ++at) {
    if (tokens[at].is("->")) lines.try_emplace({tokens[at - 1].text, tokens[at + 1].text}, tokens[at].line);
  }
  return lines;
}

void add_edges(const DotGraph& graph, const DotTokens& tokens, const std::vector<int>& elements, Builder& builder) {
  const auto value = [&](const std::string& position) {
    return position.empty() ? "" : tokens[std::stoul(position)].text;
  };
  const Arrows lines = arrow_lines(tokens);
  std::multimap<int, std::pair<int, int>> by_line;
  std::set<bool> backwards;
  for (const auto edge : boost::make_iterator_range(boost::edges(graph))) {
    const DotToken& tail = tokens[std::stoul(graph[source(edge, graph)].id)];
    const DotToken& head = tokens[std::stoul(graph[target(edge, graph)].id)];
    const auto written = lines.find({tail.text, head.text});
    const int line = written != lines.end() ? written->second : std::max(tail.line, head.line);
    backwards.insert(value(graph[edge].dir) == "back");
    if (backwards.size() > 1 || value(graph[edge].dir) == "both" ||
        value(graph[edge].style).find("invis") != std::string::npos) {
      refuse(line, fmt::format("the edge {} -> {} is drawn otherwise than it is written (invisible, or against other "
                               "edges); remove it or its dir or style",
                               cited(tail.text), cited(head.text)));
    }
    by_line.insert({line, {elements[source(edge, graph)], elements[target(edge, graph)]}});
  }
  for (const auto& [line, pair] : by_line) builder.relate(pair.first, pair.second, line);
}

}  // namespace

bool looks_like_dot(std::string_view text) {
  text = skip_dot_blanks(text);
  const std::string word = folded(text.substr(0, text.find_first_of(" \t\n{\"/")));
  const std::size_t brace = text.find('{');
  return (word == "digraph" || word == "graph" || word == "strict") && brace != std::string_view::npos &&
         text.find_first_of("<>,;") > brace;
}

void parse_dot(std::string_view text, Builder& builder) {
  const DotTokens tokens = dot_tokens(text);
  if (tokens.empty()) return;
  if (tokens.size() > kMostTokens) refuse(tokens[kMostTokens].line, fmt::format("more than {} tokens", kMostTokens));
  check_subgraphs(tokens);
  DotGraph graph;
  const std::string complaint = read_graph(tokens, tokens.size(), graph);
  if (!complaint.empty()) refuse_syntax(tokens, complaint);

  std::map<std::size_t, std::size_t> by_mention;
  std::vector<std::string> labels;
  for (std::size_t vertex = 0; vertex < num_vertices(graph); ++vertex) {
    const Node& node = graph[vertex];
    by_mention[std::stoul(node.id)] = vertex;
    if (vertex <= kMaxElements)
      labels.push_back(squeezed(tokens[std::stoul(node.label.empty() ? node.id : node.label)].text));
  }
  const bool labelled = labels.size() == by_mention.size() && labels_serve(labels);
  std::vector<int> elements(by_mention.size());
  int count = 0;
  for (const auto& [position, vertex] : by_mention) {
    const DotToken& mention = tokens[position];
    elements[vertex] = builder.element(labelled ? labels[vertex] : squeezed(mention.text), mention.line);
    if (elements[vertex] != count++) refuse(mention.line, "two nodes differ only in spaces: " + cited(mention.text));
  }
  add_edges(graph, tokens, elements, builder);
}

}  // namespace sortcert::input
