#include "solver/cli/run.hpp"

#include <csignal>
#include <iostream>
#include <new>

#include "runtime/files.hpp"
#include "runtime/process.hpp"
#include "runtime/signals.hpp"
#include "solver/cli/command_line.hpp"
#include "solver/cli/console.hpp"
#include "solver/input/memory.hpp"

namespace sortcert::cli {
namespace {

void obey(const Call& call, runtime::Ranks& ranks) {
  if (!call.command) {
    if (ranks.leads()) runtime::print(stdout, call.text);
  } else if (ranks.leads() || call.command->describe().on_every_rank) {
    call.command->run(ranks);
    runtime::require_io(std::cout.flush().good(), "write", "standard output");
  }
}

runtime::Ending attempt(int argc, const char* const* argv, runtime::Ranks& ranks) {
  try {
    obey(parse_command_line(argc, argv), ranks);
    return {};
  } catch (const runtime::Stopped&) {
    // Another rank may have had the signal, and then this one needs one to die of.
    if (ranks.launched()) std::raise(SIGTERM);
    return runtime::ending_of(std::current_exception());
  } catch (const std::bad_alloc&) {
    return {.status = static_cast<int>(Status::kResources),
            .message = "out of memory; with a lower --memory, a search spills to disk sooner"};
  } catch (...) {
    return runtime::ending_of(std::current_exception());
  }
}

}  // namespace

int run(int argc, const char* const* argv, runtime::Ranks& ranks) {
  runtime::prepare_process("sortcert");
  input::terminate_on_lack_of_memory();
  const runtime::Ending ending = ranks.end(attempt(argc, argv, ranks));
  if (ranks.leads() && ending.status != 0) complain(ending.message);
  ranks.close();
  runtime::die_of_caught_signal();
  return ending.status;
}

}  // namespace sortcert::cli
