// The file that a tool makes from a certificate.
#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

namespace sortcert::explain {

class Output {
 public:
  struct Kind {
    std::string_view name, extension;
    std::string_view signature;  // how every file of the kind begins
  };

  // An empty `path` stands for the certificate's name with the kind's extension. Throws format::Error with kUsage if
  // writing would replace the certificate, or, without `force`, a file of another kind.
  Output(const Kind& kind, const std::string& certificate, const std::string& path, bool force);

  // Leaves either the whole new file or the old one, and says on `out` what it wrote.
  void write(std::string_view bytes, std::ostream& out) const;

 private:
  Kind kind_;
  std::string path_;
};

}  // namespace sortcert::explain
