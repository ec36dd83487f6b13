// SHA-256, by which certificates and sources are named.
#pragma once

#include <sodium.h>

#include <string>
#include <string_view>

namespace sortcert::format {

class Sha256 {
 public:
  Sha256();
  Sha256& add(std::string_view bytes);
  std::string finish();  // in hexadecimal

 private:
  crypto_hash_sha256_state state_{};
};

inline std::string sha256(std::string_view bytes) { return Sha256().add(bytes).finish(); }

}  // namespace sortcert::format
