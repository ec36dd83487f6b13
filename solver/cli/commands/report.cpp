// sortcert report: a certificate as a web page.
#include <iostream>

#include "solver/cli/command.hpp"
#include "solver/explain/explain.hpp"

namespace sortcert::cli {
namespace {

class ReportCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "report",
            .summary = "Write one HTML page that explains a certificate",
            .examples = {"sortcert report s13.cert -o s13.html"}};
  }

  void declare(Arguments& arguments) override {
    arguments.path("FILE", "", "A certificate", certificate_).required();
    arguments.path("-o,--output", "FILE", "The page; - is standard output (default: the certificate's name with .html)",
                   options_.output);
    arguments.flag("--force", "Replace that file even if it is not a report", options_.force);
    arguments.number("--nodes", "K",
                     "Nodes to show from the top of each tree (default: " + std::to_string(options_.nodes) + ")",
                     options_.nodes, 1, explain::kMaxReportNodes);
  }

  void run(runtime::Ranks& /*ranks*/) override { explain::report(certificate_, options_, std::cout); }

 private:
  std::string certificate_;
  explain::ReportOptions options_;
};

}  // namespace

std::unique_ptr<Command> report_command() { return std::make_unique<ReportCommand>(); }

}  // namespace sortcert::cli
