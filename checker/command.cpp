#include "checker/command.hpp"

#include <csignal>

#include "checker/arguments.hpp"
#include "checker/report.hpp"
#include "checker/rules.hpp"

namespace sortcert::checker {
namespace {

std::atomic<int> caught_signal = 0;

Statement check_file(const Arguments& arguments, const ExchangeFactory& make_exchange, Report& report) {
  const auto expected = arguments.expect ? std::optional(Statement::parse(*arguments.expect)) : std::nullopt;
  const format::File file = format::read(arguments.file);
  const Statement claim = claim_of(file.certificate);
  report.begin(file, claim);
  // check() proves the claim or nothing, so a wrong expectation need not wait for it.
  if (expected && !claim.implies(*expected))
    reject("the claim {} does not imply the expected {}", claim.text(), *arguments.expect);

  for (const int number : {SIGINT, SIGTERM}) std::signal(number, [](int caught) { caught_signal = caught; });
  const auto exchange = make_exchange(file, {.threads = arguments.threads,
                                             .memory = arguments.memory,
                                             .work_dir = arguments.work_dir,
                                             .save_every = std::chrono::seconds(arguments.save_every),
                                             .stop = [] { return caught_signal != 0; },
                                             .progress = [&](const Progress& progress) { report.progress(progress); }});
  if (exchange->resumed()) report.resumed();
  return check(file.certificate, *exchange, [&](const Figures& figures) { report.level(figures); });
}

}  // namespace

int run(int argc, const char* const* argv, const ExchangeFactory& make_exchange) {
  for (const int number : {SIGPIPE, SIGXFSZ}) std::signal(number, SIG_IGN);  // so that a failed write gives a status
  const auto version =
      fmt::format("sortcheck {} (format {}, nauty {})", SORTCHECK_VERSION, format::kVersion, nauty_version());
  Report report(false, true, version);
  Arguments arguments;
  auto status = format::Status::kResources;
  try {
    arguments = parse_arguments(argc, argv, version);
    report = Report(arguments.json, arguments.quiet, version);
    const bool written = arguments.help.empty()
                             ? report.end("VERIFIED", check_file(arguments, make_exchange, report).text())
                             : std::fputs(arguments.help.c_str(), stdout) >= 0 && std::fflush(stdout) == 0;
    format::require_io(written, "write", "standard output");
    return 0;
  } catch (const Stopped&) {
    report.error(arguments.work_dir.empty() ? "stopped; only a check with --work-dir can be resumed"
                                            : "stopped; the same command resumes from " + arguments.work_dir);
    std::signal(caught_signal, SIG_DFL);
    std::raise(caught_signal);
  } catch (const format::Error& error) {
    status = error.status;
    report.error(error.what());
  } catch (const std::bad_alloc&) {
    report.error(fmt::format("out of memory, with a budget of {}M{}", arguments.memory >> 20, report.memory_needed()));
  } catch (const std::exception& error) {
    report.error(error.what());
  }
  report.end(status == format::Status::kRejected ? "REJECTED" : "", "");
  return static_cast<int>(status);
}

}  // namespace sortcert::checker
