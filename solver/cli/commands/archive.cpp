// sortcert archive: a certificate with all that is needed to check it.
#include <iostream>

#include "solver/cli/command.hpp"
#include "solver/explain/archive/archive.hpp"

namespace sortcert::cli {
namespace {

class ArchiveCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "archive",
            .summary = "Bundle a certificate with the checker's sources and a script that checks it",
            .examples = {"sortcheck s13.cert > s13.log && sortcert archive s13.cert --log s13.log"}};
  }

  void declare(Arguments& arguments) override {
    arguments.path("FILE", "", "A certificate", certificate_).required();
    arguments.path("-o,--output", "FILE", "The bundle (default: the certificate's name with .tar)", options_.output);
    arguments.flag("--force", "Replace that file even if it is not a bundle", options_.force);
    arguments.path("--log", "FILE", "The output of sortcheck on this certificate, to include", options_.log);
  }

  void run(runtime::Ranks& /*ranks*/) override { explain::archive(certificate_, options_, std::cout); }

 private:
  std::string certificate_;
  explain::ArchiveOptions options_;
};

}  // namespace

std::unique_ptr<Command> archive_command() { return std::make_unique<ArchiveCommand>(); }

}  // namespace sortcert::cli
