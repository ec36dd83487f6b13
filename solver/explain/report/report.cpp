// Decides what `report` is to write, and where: the page, one figure or the table.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/case_conv.hpp>
#include <filesystem>
#include <ostream>

#include "solver/explain/dot.hpp"
#include "solver/explain/explain.hpp"
#include "solver/explain/output.hpp"
#include "solver/explain/report/graphviz.hpp"
#include "solver/explain/report/page.hpp"
#include "solver/explain/report/plots.hpp"
#include "solver/explain/table.hpp"
#include "solver/explain/text.hpp"
#include "solver/explain/waiting.hpp"

namespace sortcert::explain {
namespace {

constexpr std::string_view kFigureSignature = "<!-- A sortcert figure -->\n";
constexpr std::string_view kLatexSignature = "% A sortcert table";

bool is_page(const std::string& path) { return begins_with(path, kPageSignature); }
bool is_figure(const std::string& path) { return begins_with(path, kFigureSignature); }
bool is_latex_table(const std::string& path) { return begins_with(path, kLatexSignature); }
bool is_csv_table(const std::string& path) {
  const auto headings = {"level,least_extensions,most_edges,", "level,obligations,tree_nodes,", "level,strategy_nodes"};
  return std::ranges::any_of(headings, [&](const char* heading) { return begins_with(path, heading); });
}

constexpr Output::Kind kPage = {.name = "report", .suffix = ".html", .binary = false, .is_one = is_page};
constexpr Output::Kind kFigure = {.name = "figure", .suffix = ".svg", .binary = false, .is_one = is_figure};
constexpr Output::Kind kCsvTable = {.name = "table", .suffix = ".csv", .binary = false, .is_one = is_csv_table};
constexpr Output::Kind kLatexTable = {.name = "table", .suffix = ".tex", .binary = false, .is_one = is_latex_table};

// Each promises a format, and is refused for any other. The rest, such as a Makefile's .tmp, promise nothing.
constexpr auto kFormatSuffixes = std::to_array<std::string_view>(
    {".html", ".svg",  ".csv",  ".tex",  ".pdf", ".ps",   ".eps", ".png", ".jpg", ".jpeg", ".gif",
     ".webp", ".tif",  ".tiff", ".svgz", ".doc", ".docx", ".odt", ".rtf", ".xls", ".xlsx", ".ods",
     ".tsv",  ".json", ".md",   ".txt",  ".dot", ".gv",   ".zip", ".tar", ".gz",  ".xz",   ".zst"});

std::string suffix_of(const std::string& path) {
  const std::string suffix = boost::to_lower_copy(std::filesystem::path(path).extension().string());
  return suffix == ".htm" ? ".html" : suffix;
}

// The name of the output may choose a table, where no option chooses anything.
const Output::Kind& kind_of(const ReportOptions& options) {
  if (options.plot || options.diagram) return kFigure;
  if (options.table) return *options.table == TableFormat::kCsv ? kCsvTable : kLatexTable;
  const std::string suffix = suffix_of(options.output);
  if (suffix == kCsvTable.suffix) return kCsvTable;
  return suffix == kLatexTable.suffix ? kLatexTable : kPage;
}

void require_fitting_name(const std::string& output, const Output::Kind& kind) {
  const std::string suffix = suffix_of(output);
  if (suffix == kind.suffix || std::ranges::count(kFormatSuffixes, suffix) == 0) return;
  if (suffix == kFigure.suffix && &kind == &kPage) {
    fail(Status::kUsage,
         fmt::format("say which figure {} is to hold: --plot levels, --plot band or --diagram NODE", output));
  }
  fail(Status::kUsage, fmt::format("{} would not hold what its name says: this {} is a {} file. report writes a page "
                                   "(.html), a figure (.svg, with --plot or --diagram) or a table (.csv or .tex)",
                                   output, kind.name, kind.suffix));
}

// What follows the certificate's name in the usual name of the output.
std::string name_ending(const ReportOptions& options) {
  if (options.plot) return *options.plot == PlotKind::kLevels ? "-levels" : "-band";
  if (options.diagram && options.tree) return fmt::format("-{}-node-{}", name_of(*options.tree), *options.diagram);
  if (options.diagram) return fmt::format("-node-{}", *options.diagram);
  return options.table ? "-levels" : "";
}

std::string contents_of(const Output::Kind& kind, const std::string& path, const ReportOptions& options) {
  const DecodedCertificate certificate(path);
  if (options.diagram) {
    return std::string(kFigureSignature) + dot_as_svg(node_as_dot(certificate, options.tree, *options.diagram));
  }
  const Summary summary(certificate);
  if (options.plot) {
    return std::string(kFigureSignature) +
           (*options.plot == PlotKind::kLevels ? levels_plot(summary) : band_plot(certificate, summary));
  }
  if (&kind == &kCsvTable) return LevelTable(certificate, summary).csv();
  if (&kind == &kLatexTable) {
    return fmt::format("{}, for {} from the certificate with the SHA-256\n% {}\n{}", kLatexSignature,
                       certificate.statement(), certificate.file.sha256, LevelTable(certificate, summary).latex());
  }
  const std::string name = path == "-" ? "proof.cert" : std::filesystem::path(path).filename().string();
  return page_of(certificate, summary, printable(name), options.nodes);
}

}  // namespace

void report(const std::string& path, const ReportOptions& options, std::ostream& out) {
  if (options.nodes && (*options.nodes < 1 || *options.nodes > kMaxReportNodes)) {
    fail(Status::kUsage,
         fmt::format("a report shows 1 to {} nodes of each tree, not {}", grouped(kMaxReportNodes), *options.nodes));
  }
  const Output::Kind& kind = kind_of(options);
  require_fitting_name(options.output, kind);
  const auto contents = [&] {
    return with_status(options.progress, fmt::format("making the {}", kind.name),
                       [&] { return contents_of(kind, path, options); });
  };
  if (options.output == "-") {
    out << contents();
    return;
  }
  std::string name = options.output;
  if (name.empty() && path != "-") {
    name = fmt::format("{}{}{}", std::filesystem::path(path).stem().string(), name_ending(options), kind.suffix);
  }
  const Output output(kind, path, name, options.force);
  output.write(contents(), out);
  if (const std::string suffix = suffix_of(name); !suffix.empty() && suffix != kind.suffix) {
    out << fmt::format("Whatever its name says, it is a {} file.\n", kind.suffix);
  }
}

}  // namespace sortcert::explain
