// What a checker's log says was verified. docs/checkers.md has its lines; the output of --json is read too.
#pragma once

#include <map>
#include <set>
#include <string>

#include "format/statement.hpp"

namespace sortcert::explain {

// A log may hold many runs, of any checkers and on any files. A verdict counts only for the file that its own run read.
class Log {
 public:
  explicit Log(const std::string& path);  // throws Error with kBadInput

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const std::string& bytes() const { return bytes_; }

  // Whether some run read the file with this SHA-256.
  [[nodiscard]] bool names(const std::string& sha256) const { return verified_.contains(sha256); }

  // For a file that the log names. Throws Error with kBadInput unless runs on that file verified the statement, whole
  // or a bound at a time, and none has rejected it since. Messages call the file `name`.
  void require(const std::string& name, const std::string& sha256, const format::Statement& statement) const;

 private:
  void take_line(const std::string& line);
  void take_object(std::istream& text);
  void take_verdict(const std::string& verdict, const std::string& statement);

  std::string path_;
  std::string bytes_;
  std::string current_;                                    // the SHA-256 that the latest run read, until its verdict
  std::map<std::string, std::set<std::string>> verified_;  // statements, by SHA-256
};

}  // namespace sortcert::explain
