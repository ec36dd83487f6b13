// sortcert archive: certificates with all that is needed to check them.
#include "solver/explain/archive/archive.hpp"

#include <algorithm>
#include <iostream>

#include "solver/cli/command.hpp"

namespace sortcert::cli {
namespace {

Argument declare_paths(Arguments& arguments, Arguments::Text name, Arguments::Text placeholder, Arguments::Text help,
                       std::vector<std::string>& target) {
  return arguments.values(name, placeholder, help, Arguments::kAnyNumber, [&target, name](const auto& words) {
    if (std::ranges::count(words, "") > 0) usage_error(name + " needs a path, not an empty word");
    target = words;
  });
}

class ArchiveCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "archive",
            .summary = "Bundle certificates with the minimal checker's source and a script that checks them",
            .examples = {"sortcheck s13.cert > s13.log && sortcert archive s13.cert --log s13.log",
                         "sortcert archive s12.cert s13.cert --title 'Two results' -o both.tar.gz"}};
  }

  void declare(Arguments& arguments) override {
    declare_paths(arguments, "FILE", "", "One or more certificates", certificates_).required();
    arguments.path("-o,--output", "FILE",
                   "The bundle: .tar, .tar.gz, .tar.bz2, .tar.xz or .tar.zst (default: the certificate's name with "
                   ".tar, or proofs.tar for several)",
                   options_.output);
    arguments.flag("--force", "Replace that file even if it is not a bundle", options_.force);
    declare_paths(arguments, "--log", "FILE", "A checker's output on these certificates, to include; may be repeated",
                  options_.logs);
    arguments.value("--title", "TEXT", "The heading of the bundle's README",
                    [this](const std::string& title) { options_.title = title; });
    arguments.values("--author", "NAME", "An author, for the README; may be repeated", Arguments::kAnyNumber,
                     [this](const auto& names) { options_.authors = names; });
  }

  void run(runtime::Ranks& /*ranks*/) override { explain::archive(certificates_, options_, std::cout); }

 private:
  std::vector<std::string> certificates_;
  explain::ArchiveOptions options_;
};

}  // namespace

std::unique_ptr<Command> archive_command() { return std::make_unique<ArchiveCommand>(); }

}  // namespace sortcert::cli
