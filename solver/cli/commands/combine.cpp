// sortcert combine: the best bounds of several certificates with one start.
#include "solver/explain/combine.hpp"

#include <algorithm>
#include <filesystem>

#include "format/statement.hpp"
#include "solver/cli/certificate_file.hpp"
#include "solver/cli/command.hpp"
#include "solver/cli/console.hpp"

namespace sortcert::cli {
namespace {

class CombineCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "combine",
            .summary = "Join the best lower and upper bounds of certificates with one start",
            .examples = {"sortcert combine lower.cert upper.cert -o both.cert"}};
  }

  void declare(Arguments& arguments) override {
    arguments
        .values("FILE", "", "Certificates with one start", Arguments::kAnyNumber,
                [this](const auto& paths) { inputs_ = paths; })
        .required();
    arguments.path("-o,--output", "FILE", "The certificate, which may be one of those; - is standard output", output_)
        .required();
    arguments.flag("--force", "Replace that file even if it is not a certificate", force_);
    arguments.flag("-q,--quiet", "Print the result alone", quiet_);
  }

  void run(runtime::Ranks& /*ranks*/) override {
    if (std::ranges::count(inputs_, "-") > 1) usage_error("standard input can give only one certificate");
    const CertificateFile file(output_, force_);
    file.check();
    // An input that is to be replaced goes first, and so keeps its names and any proof that ties.
    std::ranges::stable_partition(inputs_, [&](const std::string& input) {
      std::error_code absent;
      return std::filesystem::equivalent(input, output_, absent);
    });
    const explain::Combined combined = explain::combine(inputs_);

    const Console console(file.is_standard_output() ? stderr : stdout, quiet_);
    const Written written = file.write(combined.certificate, console);
    if (combined.certificate.refutation) console.comment("the refutation is from " + combined.refutation_from);
    if (combined.certificate.strategy) console.comment("the strategy is from " + combined.strategy_from);
    if (written.bytes != 0) console.comment("wrote " + written.path + ", " + std::to_string(written.bytes) + " bytes");
    console.print("s RESULT " + format::statement_of(combined.certificate).text() + "\n");
  }

  std::vector<std::string> inputs_;
  std::string output_;
  bool force_ = false;
  bool quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> combine_command() { return std::make_unique<CombineCommand>(); }

}  // namespace sortcert::cli
