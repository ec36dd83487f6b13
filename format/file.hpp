// Certificates to and from bytes. The path "-" is standard input or output.
#pragma once

#include <cstdio>
#include <string>

#include "format/certificate.hpp"
#include "format/error.hpp"

namespace sortcert::format {

struct File {
  Certificate certificate;
  std::string sha256;  // of the very bytes that were read, in hexadecimal
  std::uint64_t bytes = 0;
};

// Throws Error with kBadInput unless the file is one whole certificate within the limits. Every element that it names
// exists; whether the start is a poset and the nodes form trees is left to the checker.
File read(const std::string& path);
File read(std::FILE* stream, const std::string& name);

// Writes a temporary file, syncs it and renames it. Throws Error with kResources, and then leaves `path` as it was.
// The certificate is written as it is, valid or not.
void write(const Certificate& certificate, const std::string& path);
void write(const Certificate& certificate, std::FILE* stream, const std::string& name);

}  // namespace sortcert::format
