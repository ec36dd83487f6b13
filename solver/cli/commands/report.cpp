// sortcert report: a certificate as a web page, or one of its figures.
#include <iostream>

#include "solver/cli/command.hpp"
#include "solver/explain/explain.hpp"

namespace sortcert::cli {
namespace {

class ReportCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "report",
            .summary = "Write one HTML page that explains a certificate, or a figure or table for a paper",
            .examples = {"sortcert report s13.cert -o s13.html", "sortcert report s13.cert --plot levels -o levels.svg",
                         "sortcert report s13.cert --diagram 7 --tree strategy -o node.svg",
                         "sortcert report s13.cert -o levels.tex"}};
  }

  void declare(Arguments& arguments) override {
    arguments.path("FILE", "", "A certificate", certificate_).required();
    arguments.path("-o,--output", "FILE",
                   "The file to write; - is standard output (default: named after the certificate)", options_.output);
    arguments.flag("--force", "Replace that file even if it is of another kind", options_.force);
    const Argument nodes =
        arguments.number("--nodes", "K",
                         "The most nodes of each tree in the page (default: the whole strategy, and " +
                             std::to_string(explain::kUsualRefutationNodes) + " of the refutation)",
                         options_.nodes, 1, explain::kMaxReportNodes);
    const Argument plot = arguments
                              .choice<explain::PlotKind>("--plot", "levels|band",
                                                         "Write this plot as SVG, in place of the page", options_.plot)
                              .excludes(nodes);
    const Argument diagram = arguments
                                 .number("--diagram", "NODE", "Write a node's Hasse diagram as SVG; the start is 0",
                                         options_.diagram, std::uint64_t{0}, UINT64_MAX)
                                 .excludes(nodes)
                                 .excludes(plot);
    arguments
        .choice<explain::Side>("--tree", "refutation|strategy",
                               "The tree of that node (default: the refutation, if there is one)", options_.tree)
        .needs(diagram);
    arguments
        .choice<explain::TableFormat>("--table", "csv|latex",
                                      "Write the table of levels; -o with .csv or .tex implies it", options_.table)
        .excludes(nodes)
        .excludes(plot)
        .excludes(diagram);
    arguments.flag("-q,--quiet", "No progress while a large certificate is read", quiet_);
  }

  void run(runtime::Ranks& /*ranks*/) override {
    options_.progress = !quiet_;
    explain::report(certificate_, options_, std::cout);
  }

 private:
  std::string certificate_;
  explain::ReportOptions options_;
  bool quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> report_command() { return std::make_unique<ReportCommand>(); }

}  // namespace sortcert::cli
