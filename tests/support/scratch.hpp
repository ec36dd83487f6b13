// Files and commands for tests, in a directory that goes when the test ends.
#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

struct Scratch {
  std::string root = std::filesystem::temp_directory_path() / "sortcert-XXXXXX";
  Scratch() {
    if (mkdtemp(root.data()) == nullptr) throw std::runtime_error("cannot create " + root);
  }
  Scratch(const Scratch&) = delete;
  ~Scratch() { std::filesystem::remove_all(root); }

  std::string operator/(const std::string& name) const { return root + "/" + name; }
  void put(const std::string& name, const std::string& bytes) const { std::ofstream(*this / name) << bytes; }
  std::string get(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(*this / name).rdbuf();
    return bytes.str();
  }

  struct Run {
    int status;
    std::string out, err;
  };
  Run shell(const std::string& command) const {
    const int status = std::system(("cd '" + root + "' && (" + command + ") >.out 2>.err").c_str());
    return {WEXITSTATUS(status), get(".out"), get(".err")};
  }
};

#define CHECK_HAS(text, part)                                                      \
  do {                                                                             \
    const std::string whole_text = (text);                                         \
    CHECK_MESSAGE(whole_text.find(part) != std::string::npos, "in: ", whole_text); \
  } while (false)
