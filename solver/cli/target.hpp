// Where the certificate goes. Whatever can be known to fail is refused before the search, not after it.
#pragma once

#include <string>

#include "format/certificate.hpp"

namespace sortcert::cli {

class Target {
 public:
  Target(const std::string& path, bool force);

  // Throws format::Error: kUsage if something other than a certificate would be replaced, kResources if the place
  // cannot be written.
  void check() const;

  // If the place has been taken since check(), the certificate is kept beside it and the error says where.
  void write(const format::Certificate& certificate) const;

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] bool is_standard_output() const { return path_ == "-"; }
  [[nodiscard]] bool is_stream() const;  // standard output, a pipe or a device

 private:
  [[nodiscard]] bool is_taken() const;

  std::string path_;
  bool force_;
};

}  // namespace sortcert::cli
