#include <fmt/format.h>

#include <algorithm>
#include <ostream>

#include "solver/explain/counts.hpp"
#include "solver/explain/explain.hpp"
#include "solver/explain/json.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

using Row = std::vector<std::string>;

Row row_of(const DecodedCertificate& certificate, const Level& level, int r) {
  Row row = {std::to_string(r)};
  if (const auto& layer = level.layer) {
    row.insert(row.end(), {grouped(layer->least_extensions), grouped(layer->most_edges), grouped(layer->size)});
  } else if (!certificate.layers().empty()) {
    row.resize(row.size() + 3, "-");
  }
  if (certificate.refutation && r <= certificate.refutation->budget()) {
    row.insert(row.end(), {grouped(level.obligations), grouped(level.tree_nodes), grouped(level.lemmas)});
  } else if (certificate.refutation) {
    row.resize(row.size() + 3, "-");
  }
  if (certificate.strategy) row.push_back(grouped(level.strategy_nodes));
  return row;
}

void print_table(const DecodedCertificate& certificate, const Summary& summary, std::ostream& out) {
  Row heading = {"level"};
  if (!certificate.layers().empty()) heading.insert(heading.end(), {"least extensions", "most edges", "layer"});
  if (certificate.refutation) heading.insert(heading.end(), {"obligations", "tree nodes", "lemmas"});
  if (certificate.strategy) heading.emplace_back("strategy nodes");
  std::vector<Row> rows = {heading};
  for (auto r = static_cast<int>(summary.levels.size()); r-- > 0;)
    rows.push_back(row_of(certificate, summary.levels[r], r));

  std::vector<std::size_t> widths(heading.size());
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size() + (i == 0 ? 0 : 2));
  }
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) out << fmt::format("{:>{}}", row[i], widths[i]);
    out << '\n';
  }
}

std::string scope_of(const DecodedCertificate& certificate, const Summary& summary) {
  if (certificate.layers().empty()) return "none: a forward-only proof";
  std::string text = fmt::format("levels 0 to {}", certificate.layers().size() - 1);
  if (summary.full_layers) text += fmt::format(", full up to level {}", *summary.full_layers);
  if (summary.band) text += ", band " + *summary.band;
  return text;
}

void print_summary(const DecodedCertificate& certificate, const Summary& summary, std::ostream& out) {
  const auto line = [&](std::string_view key, const std::string& value) {
    out << fmt::format("{:<12}{}\n", key, value);
  };
  line("Claim", certificate.statement() + "  (not checked here: run sortcheck)");
  line("File", fmt::format("{}, format version {}", counted(certificate.file.bytes, "byte"), certificate.file.version));
  line("SHA-256", certificate.file.sha256);
  line("Start", counted(certificate.start.size, "element") + ", " + counted(summary.extensions, "linear extension"));
  if (certificate.start.pairs() != 0) line("Relations", relations(certificate.start, certificate.labels));
  if (const auto& tree = certificate.refutation) {
    line("Refutation", fmt::format("budget {}, start fill {:.4f}, {}, {}", tree->budget(), summary.start_fill,
                                   counted(summary.tree_nodes, "node"), counted(summary.lemmas, "lemma")));
    line("Layers", scope_of(certificate, summary));
  }
  if (const auto& tree = certificate.strategy) {
    line("Strategy", fmt::format("budget {}, {}", tree->budget(), counted(summary.strategy_nodes, "node")));
  }
  out << '\n';
  print_table(certificate, summary, out);
  out << fmt::format("\nA check derives {}, walks at most {} and replays {}.\n",
                     counted(summary.layer_posets, "layer poset"), counted(summary.obligations, "obligation"),
                     counted(summary.strategy_nodes, "strategy node"));
  if (certificate.refutation) {
    out << fmt::format("The widest two adjacent levels hold at most {}.\n", counted(summary.widest, "poset"));
  }
}

// Graphviz reads backslash escapes and HTML entities inside a quoted label.
std::string quoted_label(std::string_view text) {
  return '"' + replaced(text, {{"\\", "\\\\"}, {"\"", "\\\""}, {"&", "&amp;"}}) + '"';
}

void print_dot(const DecodedCertificate& certificate, const Tree& tree, std::uint64_t wanted, std::ostream& out) {
  if (wanted >= tree.size()) {
    fail(Status::kUsage, fmt::format("there is no node {}: the {} has {}, numbered from 0", wanted,
                                     name_of(tree.side()), counted(tree.size(), "node")));
  }
  const auto id = static_cast<std::uint32_t>(wanted);
  const WidePoset poset = tree.poset(id);
  std::string caption =
      fmt::format("{} node {}{}, level {}, {}", name_of(tree.side()), id, tree[id].lemma ? " (a lemma)" : "",
                  tree.level(id), counted(extensions_at(tree, id), "extension"));
  std::pair compared(-1, -1);
  if (tree.side() == Side::kStrategy) {
    compared = tree.comparison(id);
    caption += "; it compares the shaded elements";
  }
  out << "digraph poset {\n  label=" << quoted_label(caption) << ";\n  rankdir=BT;\n  edge [arrowhead=none];\n";
  for (int v = 0; v < poset.size; ++v) {
    const bool shaded = v == compared.first || v == compared.second;
    out << fmt::format("  {} [label={}{}];\n", v, quoted_label(certificate.labels[v]), shaded ? ", style=filled" : "");
  }
  for (const auto& [u, v] : poset.covers()) {
    const bool latest = id != 0 && u == tree[id].lower && v == tree[id].upper;
    out << fmt::format("  {} -> {}{};\n", u, v, latest ? " [penwidth=3]" : "");
  }
  out << "}\n";
}

}  // namespace

void inspect(const std::string& path, const InspectOptions& options, std::ostream& out) {
  const DecodedCertificate certificate(path);
  if (options.dot) {
    const Side side = options.tree.value_or(certificate.refutation ? Side::kRefutation : Side::kStrategy);
    print_dot(certificate, certificate.tree(side), *options.dot, out);
  } else if (options.json) {
    out << summary_json(certificate, Summary(certificate)) << '\n';
  } else {
    print_summary(certificate, Summary(certificate), out);
  }
}

}  // namespace sortcert::explain
