// Runs shell commands in a scratch folder, with the built programs on the path.
#pragma once

#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

inline bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

struct Ran {
  int status = 0;  // the exit status, or minus the signal that ended the process
  std::string out, err;
};

class Shell {
 public:
  Shell() { REQUIRE(mkdtemp(folder_.data()) != nullptr); }
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;
  ~Shell() { std::filesystem::remove_all(folder_); }

  [[nodiscard]] pid_t start(const std::string& command) const {
    std::filesystem::remove(folder_ + "/.err");
    const std::string script =
        "cd '" + folder_ + "' && exec </dev/null >.out 2>.err && PATH='" BIN_DIR "':$PATH\n" + command;
    const pid_t child = fork();
    if (child == 0) {
      execlp("bash", "bash", "-o", "pipefail", "-c", script.c_str(), nullptr);
      _exit(127);
    }
    REQUIRE(child > 0);
    return child;
  }

  [[nodiscard]] Ran finish(pid_t child) const {
    int status = 0;
    REQUIRE(waitpid(child, &status, 0) == child);
    return {WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status), file(".out"), file(".err")};
  }

  [[nodiscard]] Ran run(const std::string& command) const { return finish(start(command)); }

  // The standard output of a command that must succeed.
  std::string ok(const std::string& command) const {
    const Ran ran = run(command);
    CHECK_MESSAGE(ran.status == 0, command, ": ", ran.err);
    return ran.out;
  }

  void fails(const std::string& command, int status, const std::string& message) const {
    const Ran ran = run(command);
    INFO(command, ": ", ran.err);
    CHECK(ran.status == status);
    CHECK(has(ran.err, message));
    CHECK_FALSE(has(ran.out + ran.err, "RESULT"));
  }

  // Waits until a running command has printed this on standard error, or has ended.
  void await(pid_t child, const std::string& text) const {
    siginfo_t ended{};
    while (!has(file(".err"), text) && waitid(P_PID, child, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           ended.si_pid == 0) {
      usleep(2000);
    }
  }

  [[nodiscard]] std::string file(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(folder_ + "/" + name).rdbuf();
    return bytes.str();
  }

 private:
  std::string folder_ = std::filesystem::temp_directory_path() / "sortcert-cli-XXXXXX";
};
