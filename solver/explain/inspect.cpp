// A certificate's figures, as lines of text.
#include <fmt/format.h>

#include <ostream>

#include "runtime/machine.hpp"
#include "solver/explain/dot.hpp"
#include "solver/explain/explain.hpp"
#include "solver/explain/json.hpp"
#include "solver/explain/table.hpp"
#include "solver/explain/text.hpp"
#include "solver/explain/waiting.hpp"

namespace sortcert::explain {
namespace {

std::string scope_of(const DecodedCertificate& certificate, const Summary& summary) {
  if (certificate.layers().empty()) return "none: a forward-only proof";
  std::string text = fmt::format("levels 0 to {}", certificate.layers().size() - 1);
  if (summary.full_layers) text += fmt::format(", full up to level {}", *summary.full_layers);
  if (summary.band) text += ", band " + *summary.band;
  return text;
}

std::string overview(const DecodedCertificate& certificate, const Summary& summary) {
  std::string text;
  const auto line = [&](std::string_view key, const std::string& value) {
    text += fmt::format("{:<12}{}\n", key, value);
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
  return text;
}

std::string work_of_check(const DecodedCertificate& certificate, const Summary& summary, int threads) {
  std::string text = fmt::format(
      "A check derives {}, walks at most {} and replays {}.\n", counted(summary.layer_posets, "layer poset"),
      counted(summary.obligations, "obligation"), counted(summary.strategy_nodes, "strategy node"));
  if (certificate.refutation) {
    text += fmt::format("The widest two adjacent levels hold at most {}.\n", counted(summary.widest, "poset"));
  }
  return text + fmt::format("By estimate, sortcheck on {} takes {}.\n", counted(threads, "thread"),
                            cost_in_words(certificate, threads));
}

std::string inspection(const std::string& path, const InspectOptions& options) {
  const DecodedCertificate certificate(path);
  if (options.dot) return node_as_dot(certificate, options.tree, *options.dot);
  const Summary summary(certificate);
  const int threads = runtime::processors();
  if (options.json) return summary_json(certificate, summary, threads) + '\n';
  return fmt::format("{}\n{}\n{}", overview(certificate, summary), LevelTable(certificate, summary).text(),
                     work_of_check(certificate, summary, threads));
}

}  // namespace

void inspect(const std::string& path, const InspectOptions& options, std::ostream& out) {
  out << with_status(options.progress, "reading the certificate", [&] { return inspection(path, options); });
}

}  // namespace sortcert::explain
