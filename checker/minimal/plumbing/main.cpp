// sortcheck-min: reads the options and the certificate, has it checked, and gives the verdict.
#include <csignal>

#include "../check.hpp"
#include "nauty.hpp"
#include "reader.hpp"
#include "version.hpp"

namespace {

Status run(Options options) {
  if (!options.answer.empty()) {
    say(options.answer);
    return kSuccess;
  }
  say("c ", version_line());
  if (options.threads.count > 1 && !nauty_is_thread_safe()) {
    remark("this nauty library is not thread-safe, so one thread does all the work");
    options.threads.count = 1;
  }
  std::FILE* const file = options.file == "-" ? stdin : std::fopen(options.file.c_str(), "rb");
  if (file == nullptr) fail_to_read("the certificate");
  Certificate certificate = read_certificate(file);
  say("c certificate of ", certificate.file_bytes, " bytes, SHA-256 ", certificate.file_digest);
  try {
    const std::string statement = check(std::move(certificate), options);
    say_usage();
    say("s VERIFIED ", statement);
    return kSuccess;
  } catch (const Failure& failure) {
    if (failure.status != kRejected) throw;
    remark(failure.what());
    say_usage();
    say("s REJECTED");
    return kRejected;
  }
}

}  // namespace

int main(int argc, char** argv) {
  std::signal(SIGPIPE, SIG_IGN);  // So that these two are failed writes, like any other.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return run(read_options(argc, argv));
  } catch (const Failure& failure) {
    remark(failure.what());
    return failure.status;
  } catch (const std::bad_alloc&) {
    remark("out of memory");
    return kOutOfResources;
  } catch (const std::system_error& error) {
    remark("cannot start a thread: ", error.what());
    return kOutOfResources;
  }
}
