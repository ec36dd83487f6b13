// sortcert inspect: what a certificate claims.
#include <iostream>

#include "solver/cli/command.hpp"
#include "solver/explain/explain.hpp"

namespace sortcert::cli {
namespace {

class InspectCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "inspect",
            .summary = "Show what a certificate claims, and what a check will take",
            .examples = {"sortcert inspect s13.cert", "sortcert inspect s13.cert --dot 7 | dot -Tsvg > node.svg"}};
  }

  void declare(Arguments& arguments) override {
    arguments.path("FILE", "", "A certificate", certificate_).required();
    const Argument json = arguments.flag("--json", "Print one JSON object", options_.json);
    const Argument dot = arguments
                             .number("--dot", "NODE", "Print a node's Hasse diagram as DOT; the root is 0",
                                     options_.dot, std::uint64_t{0}, UINT64_MAX)
                             .excludes(json);
    arguments
        .choice<explain::Side>("--tree", "refutation|strategy",
                               "The tree of that node (default: the refutation, if there is one)", options_.tree)
        .needs(dot);
    arguments.flag("-q,--quiet", "No progress while a large certificate is read", quiet_);
  }

  void run(runtime::Ranks& /*ranks*/) override {
    options_.progress = !quiet_;
    explain::inspect(certificate_, options_, std::cout);
  }

 private:
  std::string certificate_;
  explain::InspectOptions options_;
  bool quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> inspect_command() { return std::make_unique<InspectCommand>(); }

}  // namespace sortcert::cli
