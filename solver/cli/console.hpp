// Lines for the user.
#pragma once

#include <cstdio>
#include <string>

namespace sortcert::cli {

class Console {
 public:
  // Without a stream nothing is printed. A quiet console drops comments.
  Console(std::FILE* stream, bool quiet) : stream_(stream), quiet_(quiet) {}

  // Both throw Error with kResources if the write fails.
  void print(const std::string& text) const;
  void comment(const std::string& line) const;  // after "c ", with nothing that could steer a terminal

 private:
  std::FILE* stream_;
  bool quiet_;
};

// A line on standard error, after the program's name. A failure to write it has nowhere to be told.
void complain(const std::string& message);

}  // namespace sortcert::cli
