// Certificates to and from bytes. The path "-" is standard input or output.
#pragma once

#include <string>

#include "format/certificate.hpp"

namespace sortcert::format {

struct File {
  Certificate certificate;
  std::string sha256;  // of the very bytes that were read, in hexadecimal
  std::uint64_t bytes = 0;
};

// Throws Error with kBadInput unless the file is one whole certificate within the limits.
File read(const std::string& path);

// Writes a temporary file, syncs it and renames it. Throws Error with kResources, and then leaves `path` as it was.
void write(const Certificate& certificate, const std::string& path);

}  // namespace sortcert::format
