// Fills in page/report.html. Elements' names reach it only inside the JSON, and the scripts set them as text.
#include "solver/explain/report/page.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cassert>
#include <filesystem>

#include "format/statement.hpp"
#include "solver/explain/explain.hpp"
#include "solver/explain/json.hpp"
#include "solver/explain/report/embedded.hpp"
#include "solver/explain/report/page_data.hpp"
#include "solver/explain/report/plots.hpp"
#include "solver/explain/table.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

constexpr int kReadersThreads = 4;  // for the cost of a check: a page does not depend on the machine that writes it

std::string_view asset(const std::string& name) { return embedded_files().at("solver/explain/report/page/" + name); }

std::string scripts() {
  std::string all;
  for (const char* name : {"dom", "poset", "names", "layout", "hasse", "board", "strategy", "refutation", "main"}) {
    all += asset(fmt::format("{}.js", name));
  }
  return all;
}

std::string as_html(std::string_view text) { return replaced(text, {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}}); }

// As one word of a shell's command, which no program takes for an option.
std::string as_argument(const std::string& file_name) {
  constexpr std::string_view kPlain = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._-+";
  std::string path = fmt::format("{}{}", file_name.starts_with('-') ? "./" : "", file_name);
  if (file_name.find_first_not_of(kPlain) == std::string::npos) return path;
  return fmt::format("'{}'", replaced(path, {{"'", R"('\'')"}}));
}

// The text from {{#fact}} to {{/fact}} stays only if the fact holds, and that from {{^fact}} only if it does not.
std::string with_facts(std::string text, std::initializer_list<std::pair<std::string_view, bool>> facts) {
  for (const auto& [fact, holds] : facts) {
    const std::string close = fmt::format("{{{{/{}}}}}", fact);
    for (const bool wanted : {true, false}) {
      const std::string open = fmt::format("{{{{{}{}}}}}", wanted ? '#' : '^', fact);
      for (std::size_t at = text.find(open); at != std::string::npos; at = text.find(open, at)) {
        const std::size_t end = text.find(close, at);
        assert(end != std::string::npos);
        text.erase(end, close.size());
        text.erase(at, holds == wanted ? open.size() : end - at);
      }
    }
  }
  return text;
}

std::string data_json(const DecodedCertificate& certificate, const std::string& file_name, const PageTree& strategy,
                      const PageTree& refutation) {
  std::vector<std::string> covers;
  for (const auto& [u, v] : certificate.start.covers()) covers.push_back(fmt::format("[{},{}]", u, v));
  return fmt::format(R"({{"name":{},"labels":{},"covers":[{}],"strategy":{},"refutation":{}}})",
                     json_for_page(std::filesystem::path(file_name).stem().string()), json_for_page(certificate.labels),
                     fmt::join(covers, ","), strategy.json, refutation.json);
}

}  // namespace

std::string page_of(const DecodedCertificate& certificate, const Summary& summary, const std::string& file_name,
                    std::optional<int> most_nodes) {
  PageTree strategy;
  if (summary.strategy_nodes > 0) {
    strategy = strategy_for_page(*certificate.strategy, most_nodes.value_or(kMaxReportNodes));
  }
  PageTree refutation;
  if (summary.tree_nodes > 1) {
    refutation = refutation_for_page(*certificate.refutation, most_nodes.value_or(kUsualRefutationNodes));
  }

  const format::Statement statement = format::statement_of(certificate.file.certificate);
  const int upper = statement.upper.value_or(0);
  const int refuted = certificate.refutation ? certificate.refutation->budget() : 0;
  const bool antichain = certificate.start.pairs() == 0;
  const bool layers = !certificate.layers().empty();
  const std::string elements = counted(certificate.start.size, "element");
  const std::string form =
      with_facts(std::string(asset("report.html")), {{"antichain", antichain},
                                                     {"numbered", certificate.file.certificate.start.names.empty()},
                                                     {"gap", statement.upper != statement.lower},
                                                     {"strategy", certificate.strategy.has_value()},
                                                     {"strategy walk", strategy.nodes > 0},
                                                     {"strategy cut", strategy.nodes < summary.strategy_nodes},
                                                     {"refutation", certificate.refutation.has_value()},
                                                     {"refutation walk", refutation.nodes > 0},
                                                     {"refutation cut", refutation.nodes < summary.tree_nodes},
                                                     {"counting", summary.by_counting},
                                                     {"layers", layers},
                                                     {"lemmas", summary.lemmas > 0}});
  return replaced(form, {{"{{statement}}", replaced(statement.text(), {{"<=", "&le;"}, {">=", "&ge;"}})},
                         {"{{plain statement}}", as_html(statement.text())},
                         {"{{subject}}", statement.subject},
                         {"{{start}}", antichain ? elements : "the poset P"},
                         {"{{size}}", grouped(certificate.start.size)},
                         {"{{elements}}", elements},
                         {"{{orders}}", counted(summary.extensions, "order")},
                         {"{{extensions}}", counted(summary.extensions, "linear extension")},
                         {"{{file}}", as_html(as_argument(file_name))},
                         {"{{bytes}}", counted(certificate.file.bytes, "byte")},
                         {"{{sha256}}", certificate.file.sha256},
                         {"{{cost}}", cost_in_words(certificate, kReadersThreads)},
                         {"{{upper}}", grouped(upper)},
                         {"{{upper comparisons}}", counted(upper, "comparison")},
                         {"{{strategy nodes}}", counted(summary.strategy_nodes, "node")},
                         {"{{strategy nodes shown}}", counted(strategy.nodes, "node")},
                         {"{{lower}}", grouped(refuted)},
                         {"{{lower comparisons}}", counted(refuted, "comparison")},
                         {"{{sequences}}", grouped(Count{1} << refuted)},
                         {"{{fill}}", fmt::format("{:.3g}", summary.start_fill)},
                         {"{{layer posets}}", counted(summary.layer_posets, "poset")},
                         {"{{obligations}}", counted(summary.obligations, "obligation")},
                         {"{{tree nodes}}", counted(summary.tree_nodes, "node")},
                         {"{{tree nodes shown}}", counted(refutation.nodes, "node")},
                         {"{{lemmas}}", counted(summary.lemmas, "lemma")},
                         {"{{lemmas shown}}", counted(refutation.lemmas, "lemma")},
                         {"{{levels plot}}", levels_plot(summary)},
                         {"{{band plot}}", layers ? band_plot(certificate, summary) : ""},
                         {"{{table}}", LevelTable(certificate, summary).html()},
                         {"{{style}}", asset("report.css")},
                         {"{{data}}", data_json(certificate, file_name, strategy, refutation)},
                         {"{{scripts}}", scripts()}});
}

}  // namespace sortcert::explain
