#include "runtime/process.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>

#include "format/error.hpp"

namespace sortcert::runtime {
namespace {

const char* program_name = "";

// Memory can also run out where no exception may pass.
[[noreturn]] void end_at_once() {
  std::fprintf(stderr, "%s: out of memory, or an internal fault\n", program_name);
  std::_Exit(static_cast<int>(Status::kResources));
}

// Otherwise the next file to be opened would take a closed stream's number, and get what is printed to it.
void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

// A resumed run may hold the files of every level and every rank of the last one.
void allow_many_files() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

}  // namespace

void prepare_process(const char* program) {
  program_name = program;
  std::set_terminate(end_at_once);
  occupy_closed_streams();
  allow_many_files();
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
}

}  // namespace sortcert::runtime
