// The file that a tool makes from a certificate.
#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

#include "runtime/destination.hpp"

namespace sortcert::explain {

// Whether the file is empty or begins with these bytes.
bool begins_with(const std::string& path, std::string_view signature);

class Output {
 public:
  using Kind = runtime::Destination::Kind;

  // An empty `path` stands for the certificate's name with the kind's suffix. Throws Error as Destination::check()
  // does, and with kUsage if writing would replace the certificate.
  Output(const Kind& kind, const std::string& certificate, const std::string& path, bool force);

  // Leaves either the whole new file or the old one, and says on `out` what it wrote.
  void write(std::string_view bytes, std::ostream& out) const;

 private:
  std::string_view name_;
  runtime::Destination destination_;
};

}  // namespace sortcert::explain
