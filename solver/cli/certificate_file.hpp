// Certificates as the files that commands write. None replaces a proof that it does not imply.
#pragma once

#include <cstdint>
#include <string>

#include "format/certificate.hpp"
#include "runtime/destination.hpp"
#include "solver/cli/console.hpp"

namespace sortcert::cli {

struct Written {
  std::string path;
  std::string sha256{};  // empty, as `bytes` is 0, if the certificate went to a stream
  std::uint64_t bytes = 0;
  std::string kept{};  // where the certificate that was there before is now, if it was kept
};

class CertificateFile {
 public:
  // "-" is standard output. With `force`, whatever is there is replaced and not kept.
  CertificateFile(const std::string& path, bool force);

  // As for runtime::Destination.
  void check() const { destination_.check(); }
  void spare(const std::string& input) const { destination_.spare(input); }
  [[nodiscard]] bool is_standard_output() const { return destination_.is_standard_output(); }

  // If a certificate is there that the new one does not imply, it is kept as NAME.old.cert, and the console is told.
  Written write(const format::Certificate& certificate, const Console& console) const;

  // For a run that was cut short. If a certificate of the same start is there that the new one does not imply, it stays
  // where it is, even with `force`, and the new one is written as NAME.partial.cert.
  Written write_partial(const format::Certificate& certificate, const Console& console) const;

 private:
  runtime::Destination destination_;
  bool force_;
};

}  // namespace sortcert::cli
