// sortcert prove: finds a proof and writes its certificate.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "format/file.hpp"
#include "runtime/files.hpp"
#include "runtime/units.hpp"
#include "solver/cli/certificate_file.hpp"
#include "solver/cli/command.hpp"
#include "solver/cli/json.hpp"
#include "solver/cli/many.hpp"
#include "solver/cli/watch.hpp"

namespace sortcert::cli {
namespace {

namespace fs = std::filesystem;

class ProveCommand final : public Command {
 public:
  [[nodiscard]] Description describe() const override {
    return {.name = "prove",
            .summary = "Find the least number of comparisons that sorts, and write a certificate",
            .examples = {"sortcert prove 13", "sortcert prove 12 --comparisons 29 -o - | sortcheck -",
                         "sortcert prove 27 --comparisons 95", "sortcert prove --merge 9 15 --time-limit 20s",
                         "echo 'a < b < c; d < b; e' | sortcert prove --poset -",
                         "sortcert prove 16 --memory 16G --work-dir s16.work"},
            .on_every_rank = true};
  }

  void declare(Arguments& arguments) override {
    search_.declare(arguments);
    arguments.path(
        "-o,--output", "FILE",
        "The certificate; - is standard output (default: sN.cert, merge-M-N.cert, or the poset file's name with .cert)",
        output_);
    arguments.flag("--force", "Replace FILE whatever it is, and keep no copy of it", force_);
    many_.declare(arguments);
  }

  void run(runtime::Ranks& ranks) override {
    const auto began = Clock::now();
    validate(search_.options);
    if (many_.wanted(search_.start, ranks)) return ManyPosets::prove(search_, output_, force_);
    const Start start = search_.start.read(ranks);
    // A launcher such as mpirun poses as a terminal, wherever its own output goes.
    const bool force = force_ || (ranks.launched() && output_ == "-");
    const CertificateFile file(output_.value_or(search_.start.default_certificate()), force);
    std::FILE* lines = file.is_standard_output() ? stderr : stdout;
    const Console console(ranks.leads() ? lines : nullptr, search_.quiet || search_.json);
    if (ranks.leads()) {
      prepare(file);
      echo(start, console);
    }

    const auto deliver = [&](Proof& proof) {
      if (!ranks.leads() || proof.empty()) return;
      proof.certificate.start.names = start.names;
      Outcome outcome{.statement = format::statement_of(proof.certificate), .file = write(proof, file, console)};
      outcome.seconds = std::chrono::duration<double>(Clock::now() - began).count();
      outcome.peak_memory = runtime::peak_resident_bytes();
      if (search_.json) return console.print(proof_json(start, proof, outcome));
      summarize(proof, outcome, console);
    };
    try {
      Proof proof = prove(start.poset, Watch(search_, start, ranks, console).options());
      deliver(proof);
    } catch (Interrupted& stop) {
      try {
        deliver(stop.best);
      } catch (const Error& error) {
        complain(error.what());
      }
      throw runtime::Stopped(advice(stop));
    } catch (OutOfMemory& shortage) {
      shortage.best.certificate.start.names = start.names;
      throw rescued(shortage.best, shortage);
    }
  }

 private:
  // The certificate may be meant for a work directory that is not there yet.
  void prepare(const CertificateFile& file) const {
    std::error_code reported_later;
    const bool lacks_folder = output_ && !fs::exists(fs::path(*output_).parent_path() / ".", reported_later);
    if (lacks_folder && !search_.options.work_dir.empty())
      fs::create_directories(search_.options.work_dir, reported_later);
    file.check();
  }

  [[nodiscard]] std::string advice(const Interrupted& stop) const {
    const std::string& work_dir = search_.options.work_dir;
    if (work_dir.empty()) return "stopped, and the search was not saved; with --work-dir DIR a long one is";
    if (!stop.can_resume) return "stopped before there was anything to save in " + work_dir;
    return "stopped; to resume, run the same command again, with --work-dir " + work_dir;
  }

  [[nodiscard]] Written write(const Proof& proof, const CertificateFile& file, const Console& console) const {
    try {
      return proof.cut_short ? file.write_partial(proof.certificate, console) : file.write(proof.certificate, console);
    } catch (const Error& error) {
      throw rescued(proof, error);
    }
  }

  // A proof that took a search and is in no work directory goes to the temporary directory. The error then says so.
  [[nodiscard]] Error rescued(const Proof& proof, const Error& error) const {
    const auto searched = [](const Decision& one) {
      return one.method == Method::kSearch || one.method == Method::kGuided;
    };
    if (!search_.options.work_dir.empty() || std::ranges::none_of(proof.decisions, searched)) return error;
    const std::string refuge = temporary_directory() / fmt::format("sortcert-{}.cert", getpid());
    try {
      runtime::replace_file(refuge, format::encode(proof.certificate));
    } catch (const Error&) {
      return error;
    }
    return {error.status, fmt::format("{}; the certificate of {} is kept as {}", error.what(),
                                      format::statement_of(proof.certificate).text(), refuge)};
  }

  void summarize(const Proof& proof, const Outcome& outcome, const Console& console) const {
    if (proof.resumed) console.comment("resumed from " + search_.options.work_dir);
    if (proof.cut_short) console.comment("the search was cut short, and these are the best bounds so far");
    console.comment(fmt::format("took {} and {}", runtime::as_duration(outcome.seconds),
                                runtime::as_bytes(static_cast<double>(outcome.peak_memory))));
    if (outcome.file.bytes != 0) {
      console.comment(fmt::format("wrote {}, {} bytes", outcome.file.path, outcome.file.bytes));
    }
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
