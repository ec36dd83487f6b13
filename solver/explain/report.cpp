#include <fmt/format.h>

#include <ostream>

#include "solver/explain/embedded.hpp"
#include "solver/explain/explain.hpp"
#include "solver/explain/json.hpp"
#include "solver/explain/output.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

bool is_report(const std::string& path) { return begins_with(path, "<!DOCTYPE html>\n<!-- A sortcert report -->"); }

constexpr Output::Kind kReport = {.name = "report", .suffix = ".html", .binary = false, .is_one = is_report};

std::string_view asset(const std::string& name) { return embedded("solver/explain/page/" + name); }

// Names reach the page only inside the JSON, which holds no "<" to end its element early; the scripts set them as text.
std::string page(const DecodedCertificate& certificate, int nodes) {
  const Summary summary(certificate);
  std::string scripts;
  for (const char* name : {"dom.js", "hasse.js", "plots.js", "browser.js", "main.js"}) scripts += asset(name);
  return replaced(asset("report.html"),
                  {{"{{statement}}", replaced(certificate.statement(), {{"<=", "&le;"}, {">=", "&ge;"}})},
                   {"{{argument}}", replaced(argument(certificate, summary), {{"2^r", "2<sup>r</sup>"}})},
                   {"{{sha256}}", certificate.file.sha256},
                   {"{{bytes}}", counted(certificate.file.bytes, "byte")},
                   {"{{style}}", asset("report.css")},
                   {"{{data}}", replaced(page_json(certificate, summary, nodes), {{"<", "\\u003c"}})},
                   {"{{scripts}}", scripts}});
}

}  // namespace

void report(const std::string& path, const ReportOptions& options, std::ostream& out) {
  if (options.nodes < 1 || options.nodes > kMaxReportNodes) {
    fail(Status::kUsage,
         fmt::format("a report shows 1 to {} nodes of each tree, not {}", grouped(kMaxReportNodes), options.nodes));
  }
  if (options.output == "-") {
    out << page(DecodedCertificate(path), options.nodes);
    return;
  }
  const Output output(kReport, path, options.output, options.force);
  output.write(page(DecodedCertificate(path), options.nodes), out);
}

}  // namespace sortcert::explain
