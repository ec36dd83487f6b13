// Graphviz DOT, through Graphviz's own parser. That keeps no lines, has no limits and splits v1.2 into two nodes
// without a word, so a first pass notes the lines, enforces the limits and puts every name in quotes.
#include <fmt/format.h>
#include <graphviz/cgraph.h>

#include <algorithm>
#include <cerrno>
#include <memory>

#include "solver/input/parsers.hpp"

namespace sortcert::input {
namespace {

// An arrow between lists stands for many edges.
constexpr int kMostBraces = 200;
constexpr int kMostListCommas = 2000;

const std::string kDotBlank = R"([\s]+|(?://|#).*|(?s:/\*.*?\*/))";
const std::string kDotString = R"("(?s:[^"\\]+|\\.)*+")";
const std::string kDotLetter = R"((?:[A-Za-z0-9_.\P{ASCII}]|-(?=[0-9.])))";

const std::vector<Rule> kDotRules = {
    {Kind::kSkipped, kDotBlank},
    {Kind::kMark, R"(->|--|[{}\[\];,=:+]|(?i:strict|(?:di|sub)?graph|node|edge)(?!)" + kDotLetter + ")"},
    {Kind::kQuoted, kDotString + "|<(?:(?>[^<>]+)|<(?:(?>[^<>]+)|<[^<>]*>)*+>)*+>"},
    {Kind::kBare, "(?![→←⇒⟶])" + kDotLetter + kWordRepeat},
    {Kind::kStray, "(?s:.+)"},
};

struct Outline {
  std::string text;                                           // for Graphviz
  std::map<std::string, int> nodes;                           // the line of the first mention
  std::map<std::pair<std::string, std::string>, int> arrows;  // the line of each arrow between two names

  [[nodiscard]] int line_of(const std::string& node) const { return nodes.contains(node) ? nodes.at(node) : 0; }
  [[nodiscard]] int line_of(const std::string& tail, const std::string& head) const {
    return arrows.contains({tail, head}) ? arrows.at({tail, head}) : std::max(line_of(tail), line_of(head));
  }
};

// What stands between the quotes that Graphviz is given.
std::string spelling(const Token& token) {
  if (token.text.starts_with('"')) return std::string(token.text.substr(1, token.text.size() - 2));
  return replaced(token.text, R"(["\\])", R"(\\$0)");
}

Outline outline_of(std::string_view text) {
  const std::vector<Token> tokens = tokens_of(text, kDotRules);
  Outline outline;
  int depth = 0;
  int braces = 0;
  int commas = 0;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const auto& [kind, word, line] = tokens[at];
    const std::string_view before = at > 0 ? tokens[at - 1].text : "";
    const bool is_attribute = at + 1 < tokens.size() && tokens[at + 1].text == "=";
    if (kind == Kind::kStray) {
      refuse(line, cited(word) + " is not closed, or has no place in DOT; write an edge as a -> b, and put a name " +
                       "that has other marks in double quotes");
    }
    if (braces > 0 && depth == 0) refuse(line, "text follows the graph's closing '}'; give one graph to a file");
    depth += (word == "{" ? 1 : 0) - (word == "}" ? 1 : 0);
    if (word == "{" && ++braces > kMostBraces) refuse(line, fmt::format("more than {} pairs of braces", kMostBraces));
    std::string name = spelling(tokens[at]);
    if (kind != Kind::kMark && !is_attribute && depth > 0 && !matches(before, "(?i)[=:+]|subgraph")) {
      if (kind == Kind::kBare) check_bare(word, line);
      if (before == "->" && at > 1) outline.arrows.try_emplace({spelling(tokens[at - 2]), name}, line);
      if (before == "," && ++commas > kMostListCommas) {
        refuse(line, fmt::format("more than {} commas in lists of nodes", kMostListCommas));
      }
      outline.nodes.try_emplace(name, line);
      if (outline.nodes.size() > WidePoset::kCapacity) {
        refuse(line, fmt::format("more than {} elements: {} is one too many", int{WidePoset::kCapacity}, cited(name)));
      }
    }
    // Each further attribute would take room in every edge, and an empty label would pass for none.
    if (is_attribute && !matches(name, "label|dir|style")) name = "other";
    if (before == "=" && name.empty()) name = "\\N";
    outline.text += fmt::format("\n#line {}\n{}", line, kind == Kind::kMark ? std::string(word) : '"' + name + '"');
  }
  if (depth > 0) refuse(tokens.back().line, "the DOT text ends before its closing '}'");
  return outline;
}

using Graph = std::unique_ptr<Agraph_t, decltype(&agclose)>;

Graph graph_of(const Outline& outline) {
  static std::string complaint;
  complaint.clear();
  agseterrf([](char* text) {
    complaint += text;
    return 0;
  });
  errno = 0;
  Graph graph(agmemread((outline.text + "\n").c_str()), agclose);
  if (errno == ENOMEM) throw std::bad_alloc();
  if (graph && complaint.empty()) return graph;
  const std::vector<Token> numbers = find_all(complaint, "(?<=in line )[0-9]+");
  refuse(numbers.empty() ? 0 : std::stoi(std::string(numbers[0].text)),
         "bad DOT" + replaced(squeezed(complaint), R"(\A.*?(in line [0-9]+( near '"')?|\z))", "") +
             "; the form is digraph { a -> b [name=value]; c }");
}

std::string attribute(void* object, std::string name) {
  const char* value = agget(object, name.data());
  return value == nullptr ? "" : squeezed(value);
}

// Labels are the names only if they tell all nodes apart, and are plain text.
std::map<Agnode_t*, int> add_nodes(Agraph_t* graph, const Outline& outline, Builder& builder) {
  std::vector<std::pair<Agnode_t*, std::string>> labels;
  std::set<std::string> plain;
  for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
    const std::string given = attribute(node, "label");
    const std::string label = given.empty() ? squeezed(agnameof(node)) : given;
    if (label.size() <= format::kMaxNameBytes && !contains(label, R"(\A<|\\)")) plain.insert(folded(label));
    labels.emplace_back(node, label);
  }
  std::map<Agnode_t*, int> elements;
  for (const auto& [node, label] : labels) {
    const std::string id = agnameof(node);
    elements[node] = builder.element(plain.size() == labels.size() ? label : squeezed(id), outline.line_of(id));
    if (elements.size() > builder.names().size()) {
      refuse(outline.line_of(id), "two nodes differ only in spaces: " + cited(id) + "; spell them alike");
    }
  }
  return elements;
}

}  // namespace

bool opens_as_dot(std::string_view text) {
  return contains(text, R"(\A(?:)" + kDotBlank + R"()*+(?i:strict|digraph|graph)(?=[\s{"/])(?:)" + kDotBlank + "|" +
                            kDotString + R"(|[^<>,;{"/#\s]+)*+\{)");
}

void parse_dot(std::string_view text, Builder& builder) {
  const Outline outline = outline_of(text);
  if (outline.text.empty()) return;
  const Graph graph = graph_of(outline);
  if (agisdirected(graph.get()) == 0) {
    refuse(tokens_of(text, kDotRules)[0].line,
           "an undirected graph does not say which end of an edge is lower, and Sage writes the upper end first; give "
           "a digraph whose arrows lead upwards, or from Sage print(P.relations())");
  }
  const std::map<Agnode_t*, int> elements = add_nodes(graph.get(), outline, builder);
  const auto is_back = [](Agedge_t* edge) { return attribute(edge, "dir") == "back"; };
  std::vector<Agedge_t*> edges;
  for (Agnode_t* node = agfstnode(graph.get()); node != nullptr; node = agnxtnode(graph.get(), node)) {
    for (Agedge_t* edge = agfstout(graph.get(), node); edge != nullptr; edge = agnxtout(graph.get(), edge)) {
      edges.push_back(edge);
    }
  }
  const bool most_are_back = 2 * std::ranges::count_if(edges, is_back) > std::ssize(edges);
  for (Agedge_t* edge : edges) {
    const std::string tail = agnameof(agtail(edge));
    const std::string head = agnameof(aghead(edge));
    const int line = outline.line_of(tail, head);
    if (is_back(edge) != most_are_back || attribute(edge, "dir") == "both" ||
        contains(attribute(edge, "style"), "invis")) {
      refuse(line, fmt::format("the edge {} -> {} is drawn otherwise than it is written (invisible, or against other "
                               "edges); remove it, or write it from lower to upper with the dir and style of the rest",
                               cited(tail), cited(head)));
    }
    builder.relate(elements.at(agtail(edge)), elements.at(aghead(edge)), line);
  }
}

}  // namespace sortcert::input
