// sortcert prove: finds a proof and writes its certificate.
#include <fmt/format.h>

#include <chrono>

#include "runtime/units.hpp"
#include "solver/cli/certificate_file.hpp"
#include "solver/cli/command.hpp"
#include "solver/cli/json.hpp"
#include "solver/cli/many.hpp"
#include "solver/cli/search_arguments.hpp"

namespace sortcert::cli {
namespace {

class ProveCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "prove",
            .summary = "Find the least number of comparisons that sorts, and write a certificate",
            .examples = {"sortcert prove 13", "sortcert prove 12 --comparisons 29 -o - | sortcheck -",
                         "sortcert prove --merge 5 9", "echo 'a < b < c; d < b; e' | sortcert prove --poset -",
                         "sortcert prove 16 --memory 16G --work-dir s16.work"},
            .on_every_rank = true};
  }

  void declare(Arguments& arguments) override {
    const Argument budget =
        search_.declare(arguments, "Try this budget alone: a refutation or a strategy, whichever holds");
    arguments
        .flag("--both-bounds", "Add the other bound, from counting or merge insertion", search_.options.both_bounds)
        .needs(budget);
    arguments.path(
        "-o,--output", "FILE",
        "The certificate; - is standard output (default: sN.cert, merge-M-N.cert, or the poset file's name with .cert)",
        output_);
    arguments.flag("--force", "Replace FILE whatever it is, and keep no copy of it", force_);
    many_.declare(arguments);
  }

  void run(runtime::Ranks& ranks) override {
    const auto began = std::chrono::steady_clock::now();
    validate(search_.options);
    if (many_.wanted(search_.start, ranks)) return ManyPosets::prove(search_, output_, force_);
    const Start start = search_.start.read(ranks);
    // A launcher such as mpirun poses as a terminal, wherever its own output goes.
    const bool force = force_ || (ranks.launched() && output_ == "-");
    const CertificateFile destination(output_.value_or(search_.start.default_certificate()), force);
    std::FILE* lines = destination.is_standard_output() ? stderr : stdout;
    const Console console(ranks.leads() ? lines : nullptr, search_.quiet || search_.json);
    if (ranks.leads()) {
      destination.check();
      echo(start, console);
    }

    Proof proof = find_proof(start, ranks);
    if (!ranks.leads()) return;
    proof.certificate.start.names = start.names;
    Outcome outcome{.statement = format::statement_of(proof.certificate),
                    .file = destination.write(proof.certificate, console)};
    outcome.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    outcome.peak_memory = runtime::peak_resident_bytes();
    if (search_.json) return console.print(proof_json(start, proof, outcome));
    summarize(proof, outcome, console);
  }

 private:
  Proof find_proof(const Start& start, runtime::Ranks& ranks) const {
    try {
      return search_.watched(prove, Poset::from(start.poset), ranks);
    } catch (const runtime::Stopped&) {
      const std::string& work_dir = search_.options.work_dir;
      throw runtime::Stopped(work_dir.empty()
                                 ? "stopped, and nothing was kept; a run with --work-dir DIR can be resumed"
                                 : "stopped; to resume, run the same command again, with --work-dir " + work_dir);
    }
  }

  void summarize(const Proof& proof, const Outcome& outcome, const Console& console) const {
    if (proof.resumed) console.comment("resumed from " + search_.options.work_dir);
    for (const Decision& decision : proof.decisions) {
      console.comment(fmt::format("{} in {}, by {}{}", decision.sortable ? "sortable" : "not sortable", decision.budget,
                                  method_name(decision.method), band_note(decision.band)));
    }
    console.comment(fmt::format("took {} and {}", runtime::as_duration(outcome.seconds),
                                runtime::as_bytes(static_cast<double>(outcome.peak_memory))));
    if (outcome.file.bytes != 0)
      console.comment(fmt::format("wrote {}, {} bytes", outcome.file.path, outcome.file.bytes));
    console.print("s RESULT " + outcome.statement.text() + "\n");
  }

  SearchArguments search_;
  ManyPosets many_;
  std::optional<std::string> output_;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> prove_command() { return std::make_unique<ProveCommand>(); }

}  // namespace sortcert::cli
