#include "checker/fast/cli/command.hpp"

#include <csignal>

#include "checker/fast/check.hpp"
#include "checker/fast/cli/broadcast.hpp"
#include "checker/fast/cli/log.hpp"
#include "checker/fast/cli/watchdog.hpp"
#include "checker/fast/rules/rules.hpp"
#include "runtime/files.hpp"
#include "runtime/process.hpp"
#include "runtime/signals.hpp"
#include "runtime/text.hpp"

namespace sortcert::checker {
namespace {

// How long a stop may take before the process ends with its last save.
constexpr std::chrono::milliseconds kTimeToSave{1500};
constexpr std::chrono::milliseconds kTimeWithoutSaving{100};

constexpr int kRejectedStatus = static_cast<int>(Status::kRejected);

class Command {
 public:
  explicit Command(runtime::Ranks& ranks) : ranks_(ranks), log_(arguments_, ranks) {}

  int run(std::span<const char* const> words) {
    runtime::Ending own;
    try {
      attempt({words.begin(), words.end()});
    } catch (const runtime::Stopped&) {
      stopped_ = true;
    } catch (const std::exception&) {
      own = runtime::ending_of(std::current_exception());
    }
    // From here on, a signal costs nothing that is saved.
    if (!stop_) runtime::release_stop_signals();

    const runtime::Ending ending = ranks_.end(own);
    const int status = ranks_.leads() ? conclude(ending) : ending.status;
    ranks_.close();
    if (stopped_ || status > kRejectedStatus) runtime::die_of_caught_signal();
    if (stopped_) std::raise(SIGTERM);  // another rank had the signal
    return stopped_ ? static_cast<int>(Status::kResources) : status;
  }

 private:
  // Sets either `answer_` or `proved_`, or throws.
  void attempt(std::vector<std::string> words) {
    broadcast_words(ranks_, words);
    answer_ = arguments_.parse(std::move(words), ranks_);
    if (answer_) return;
    arguments_.options.stop = [this] { return stop_.load(); };

    // A launcher has its own time limit, and once one rank has ended, it kills those that are still saving.
    std::optional<Watchdog> watchdog;
    if (!ranks_.launched()) {
      const bool may_save = !arguments_.options.work_dir.empty();
      watchdog.emplace(stop_, may_save ? kTimeToSave : kTimeWithoutSaving, [this] { log_.tell_of_stop(); });
    }
    if (ranks_.leads()) read_certificate();
    broadcast_file(ranks_, file_);
    check_.emplace(file_, arguments_.options, ranks_, log_);
    proved_ = check_->run();
  }

  // A check proves the certificate's claim or nothing, so a wrong expectation need not wait for it.
  void read_certificate() {
    log_.start_meter();
    file_ = format::read(arguments_.path);
    runtime::trim_memory();
    log_.name_file(file_);
    const WidePoset start = check_start(file_.certificate.start);
    if (arguments_.only) keep_only(*arguments_.only, file_.certificate);
    log_.announce_work(file_.certificate, start);
    if (arguments_.expected) arguments_.expected->require_of(check_statement(file_.certificate), start);
  }

  // Prints the outcome of all ranks, and returns the status. Saved work goes only once its verdict has been written.
  int conclude(const runtime::Ending& ending) {
    try {
      if (ending.status != 0) {
        log_.end_failed(ending);
        if (ending.status == kRejectedStatus) discard_saved_work();
      } else if (stopped_) {
        log_.end_stopped();
      } else if (answer_) {
        runtime::print(stdout, *answer_);
      } else {
        log_.end_verified(proved_.value());
        discard_saved_work();
      }
      return ending.status;
    } catch (const Error& unwritten) {
      if (ending.status != 0) return ending.status;  // its cause has been told
      runtime::complain(kProgram, unwritten.what());
      return static_cast<int>(unwritten.status);
    }
  }

  void discard_saved_work() {
    const runtime::Ending failure = check_ ? check_->discard_saved_work() : runtime::Ending{};
    if (failure.status != 0) runtime::complain(kProgram, "the work directory was not emptied: " + failure.message);
  }

  runtime::Ranks& ranks_;
  const std::atomic<bool>& stop_ = runtime::catch_stop_signals();
  Arguments arguments_;
  Log log_;
  format::File file_;
  std::optional<Check> check_;
  std::optional<std::string> answer_;  // to --help or --version
  std::optional<format::Statement> proved_;
  bool stopped_ = false;
};

}  // namespace

int run_command(int argc, const char* const* argv, runtime::Ranks& ranks) {
  runtime::prepare_process(kProgram);
  return Command(ranks).run(std::span(argv, argc).subspan(std::min(argc, 1)));
}

}  // namespace sortcert::checker
