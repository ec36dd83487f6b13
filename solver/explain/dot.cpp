// Writes a node's covers as a graph, under a caption that explains its marks.
#include "solver/explain/dot.hpp"

#include <fmt/format.h>

#include "solver/explain/counts.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

// Graphviz reads backslash escapes and HTML entities inside a quoted label.
std::string quoted_label(std::string_view text) {
  return '"' + replaced(text, {{"\\", "\\\\"}, {"\"", "\\\""}, {"&", "&amp;"}, {"\n", "\\n"}}) + '"';
}

bool compares(const Tree& tree) { return tree.side() == Side::kStrategy && tree.size() > 0; }

std::string caption_of(const Tree& tree, NodeId id) {
  const bool lemma = id != 0 && tree[id].lemma;
  const int level = id == 0 ? tree.budget() : tree.level(id);
  std::string caption = fmt::format("{} node {}{}, level {}, {}", name_of(tree.side()), id, lemma ? " (a lemma)" : "",
                                    level, counted(extensions_at(tree, id), "extension"));
  if (compares(tree)) caption += "; it compares the shaded elements";
  if (lemma) caption += fmt::format("\nThe lemma: this poset cannot be sorted in {}.", counted(level, "comparison"));
  if (id != 0) caption += "\nThe bold edge is the latest answer.";
  return caption;
}

}  // namespace

std::string node_as_dot(const DecodedCertificate& certificate, std::optional<Side> side, std::uint64_t node) {
  const Tree& tree = certificate.tree(side.value_or(certificate.refutation ? Side::kRefutation : Side::kStrategy));
  if (node != 0 && node >= tree.size()) {
    fail(Status::kUsage, fmt::format("there is no node {}: the {} has {}, numbered from 0", node, name_of(tree.side()),
                                     counted(tree.size(), "node")));
  }
  const auto id = static_cast<NodeId>(node);
  const WidePoset poset = tree.poset(id);
  std::string dot = fmt::format("digraph poset {{\n  label={};\n", quoted_label(caption_of(tree, id)));
  dot += "  rankdir=BT;\n  ranksep=0.3;\n  fontsize=11;\n";
  dot += "  node [width=0.35, height=0.35, margin=0.02];\n  edge [arrowhead=none];\n";
  for (int v = 0; v < poset.size; ++v) {
    const bool shaded = compares(tree) && (v == tree.comparison(id).first || v == tree.comparison(id).second);
    dot += fmt::format("  {} [label={}{}];\n", v, quoted_label(certificate.labels[v]), shaded ? ", style=filled" : "");
  }
  for (const auto& [u, v] : poset.covers()) {
    const bool latest = id != 0 && u == tree[id].lower && v == tree[id].upper;
    dot += fmt::format("  {} -> {}{};\n", u, v, latest ? " [penwidth=3]" : "");
  }
  return dot + "}\n";
}

}  // namespace sortcert::explain
