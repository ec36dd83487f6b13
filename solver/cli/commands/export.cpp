// sortcert export: a certificate's strategy as a sorting function, or as data.
#include "solver/explain/export/export.hpp"

#include <iostream>

#include "solver/cli/command.hpp"

namespace sortcert::cli {
namespace {

class ExportCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "export",
            .summary = "Write a certificate's strategy as a sorting function in C or Python, or as JSON",
            .examples = {"sortcert export s12.cert --to c > sort12.c", "sortcert export s12.cert -o sort12.py"}};
  }

  void declare(Arguments& arguments) override {
    arguments.path("FILE", "", "A certificate with a strategy", certificate_).required();
    arguments.choice<explain::Language>("--to", "c|python|json", "The language (default: by the suffix of -o)",
                                        options_.language);
    arguments.path("-o,--output", "FILE", "Where to write (default: standard output)", options_.output);
    arguments.flag("--force", "Replace that file even if export did not write it", options_.force);
    arguments.value("--name", "NAME",
                    "The function's name, which begins with sort or merge (default: sortN, for N items)",
                    [this](const std::string& name) { options_.name = name; });
    arguments.flag("-q,--quiet", "No progress", quiet_);
  }

  void run(runtime::Ranks& /*ranks*/) override {
    options_.progress = !quiet_;
    explain::export_strategy(certificate_, options_, std::cout);
  }

 private:
  std::string certificate_;
  explain::ExportOptions options_;
  bool quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> export_command() { return std::make_unique<ExportCommand>(); }

}  // namespace sortcert::cli
