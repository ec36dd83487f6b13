// Certificates to and from bytes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "format/certificate.hpp"
#include "format/error.hpp"

namespace sortcert::format {

struct File {
  Certificate certificate;
  std::string sha256;  // of the very bytes that were read, in hexadecimal
  std::uint64_t bytes = 0;
  std::uint32_t version = 1;
};

// Both throw Error with kBadInput unless there is one whole certificate within the limits. Every element that it names
// exists; whether the start is a poset and the nodes form trees is left to the checker.
File read(const std::string& path);                            // "-" is standard input
File decode(std::string_view bytes, const std::string& name);  // messages begin with the name

// The bytes of the certificate as it is, valid or not, in the lowest format version that it fits.
std::string encode(const Certificate& certificate);

}  // namespace sortcert::format
