// Runs the distributed programs under the real mpirun.
#pragma once

#include "tests/support/shell.hpp"

// mpirun would pause for two seconds after each failure. Each rank leaves its process number in a file, and mpirun's.
inline std::string ranks(int count, const std::string& command) {
  return "-n " + std::to_string(count) +
         R"( sh -c 'echo $$ >pid$OMPI_COMM_WORLD_RANK; echo $PPID >launcher; exec "$@"' sh )" + command;
}
inline const std::string kMpirun =
    "'" SOURCE_DIR "/scripts/local-mpirun' --timeout 120 --mca odls_base_sigkill_timeout 0 ";
inline std::string on(int count, const std::string& command) { return kMpirun + ranks(count, command); }

inline int count_of(const std::string& text, const std::string& part) {
  int count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

inline void check_failure(const Ran& ran, int status, const std::string& message) {
  INFO(ran.out, ran.err);
  CHECK(ran.status == status);
  CHECK(has(ran.err, message));
  CHECK(count_of(ran.err, "sortcert: ") + count_of(ran.err, "sortcheck: ") == (message.empty() ? 0 : 1));
  CHECK(count_of(ran.out, "s REJECTED\n") == (status == 1 ? 1 : 0));
  CHECK_FALSE(has(ran.out + ran.err, "VERIFIED"));
  CHECK_FALSE(has(ran.out + ran.err, "RESULT"));
}

// Signals some ranks of a run, once it has printed `cue` on standard error.
inline Ran interrupt(const Shell& shell, const std::string& command, const std::string& cue, int signal,
                     std::initializer_list<int> victims) {
  const pid_t child = shell.start(command);
  shell.await(child, cue);
  REQUIRE_MESSAGE(has(shell.file(".err"), cue), shell.file(".err"));
  for (const int rank : victims) kill(std::stoi(shell.file("pid" + std::to_string(rank))), signal);
  return shell.finish(child);
}

// A filter for sortcheck --json, which leaves the verdict, the hash, and the size of every layer and set of
// obligations.
inline const std::string kFigures = R"( | sed -E 's/(seconds|resumed|serial_share).: [-a-z0-9.]+//g')";
