#include "solver/cli/run.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <new>

#include "format/error.hpp"
#include "format/replace.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/console.hpp"
#include "solver/cli/progress.hpp"
#include "solver/cli/signals.hpp"

namespace sortcert::cli {
namespace {

// Otherwise the next file to be opened would take a closed stream's number, and get what is printed to it.
void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void run_play(const Request& request) {
  ProgressDisplay display;
  explain::PlayOptions options = request.play;
  if (!request.quiet) options.search.progress = std::ref(display);
  explain::play(request.certificate, options, std::cin, std::cout);
}

void dispatch(const Request& request, const Role& role) {
  if (request.command == Command::kProve) return run_prove(request, role);
  if (request.command == Command::kEstimate) return run_estimate(request, role);
  if (!role.leads) return;
  if (request.command == Command::kPrint) std::cout << request.text;
  if (request.command == Command::kInspect) explain::inspect(request.certificate, request.inspect, std::cout);
  if (request.command == Command::kReport) explain::report(request.certificate, request.report, std::cout);
  if (request.command == Command::kPlay) run_play(request);
  if (request.command == Command::kArchive) explain::archive(request.certificate, request.archive, std::cout);
  format::require_io(std::cout.flush().good(), "write", "standard output");
}

std::string how_to_resume(const Request& request) {
  if (request.command != Command::kProve) return "stopped";
  if (request.search.work_dir.empty()) return "stopped, and nothing was kept; a run with --work-dir DIR can be resumed";
  return "stopped; to resume, run the same command again, with --work-dir " + request.search.work_dir;
}

}  // namespace

int run(int argc, const char* const* argv, const Role& role) {
  // Memory can also run out where no exception may pass.
  std::set_terminate([] {
    std::fputs("sortcert: out of memory, or an internal fault\n", stderr);
    std::_Exit(static_cast<int>(format::Status::kResources));
  });
  occupy_closed_streams();
  ignore_write_signals();
  Request request;
  int status = 0;
  std::string message;
  const auto fail = [&](format::Status cause, const std::string& text) {
    status = static_cast<int>(cause);
    message = text;
  };
  try {
    request = parse_arguments(argc, argv);
    dispatch(request, role);
  } catch (const Stopped&) {
    fail(format::Status::kResources, how_to_resume(request));
    // Another process of the cluster may have had the signal, and then this one needs one to die of.
    if (role.cluster != nullptr) std::raise(SIGTERM);
  } catch (const format::Error& error) {
    fail(error.status, error.what());
  } catch (const std::bad_alloc&) {
    fail(format::Status::kResources, "out of memory; with a lower --memory, a search spills to disk sooner");
  } catch (const std::exception& error) {  // a thread that cannot start, or the file system
    fail(format::Status::kResources, error.what());
  }
  if (role.end) {
    status = role.end(status, message);
  } else if (status != 0) {
    complain(message);
  }
  die_of_caught_signal();
  return status;
}

}  // namespace sortcert::cli
