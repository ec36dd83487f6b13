// Lines for the user, and figures in the units that people read.
#pragma once

#include <cstdio>
#include <string>

namespace sortcert::cli {

class Console {
 public:
  // Without a stream nothing is printed. A quiet console drops comments.
  Console(std::FILE* stream, bool quiet) : stream_(stream), quiet_(quiet) {}

  // Both throw format::Error with kResources if the write fails.
  void print(const std::string& text) const;
  void comment(const std::string& line) const;  // after "c ", with nothing that could steer a terminal

 private:
  std::FILE* stream_;
  bool quiet_;
};

// A line on standard error, after the program's name. A failure to write it has nowhere to be told.
void complain(const std::string& message);

std::string as_duration(double seconds);  // 0.42 s, 3 min 05 s, 2 h 10 min, 4.5 days
std::string as_bytes(double bytes);       // 512 B, 1.5 GiB
std::string as_count(double count);       // 950, 84.7 k, 1.54 M

}  // namespace sortcert::cli
