// SHA-256, by libsodium.
#pragma once

#include <sodium.h>

#include <array>
#include <string>
#include <string_view>

#include "report.hpp"

class Sha256 {
 public:
  static constexpr std::size_t kDigits = 2 * crypto_hash_sha256_BYTES;

  Sha256() {
    if (sodium_init() < 0) fail(kOutOfResources, "cannot start libsodium");
    crypto_hash_sha256_init(&state_);
  }

  void feed(std::string_view bytes) {
    const auto* const data = reinterpret_cast<const unsigned char*>(bytes.data());
    crypto_hash_sha256_update(&state_, data, bytes.size());
  }

  // The digest, in hexadecimal.
  std::string finish() {
    std::array<unsigned char, crypto_hash_sha256_BYTES> digest;
    crypto_hash_sha256_final(&state_, digest.data());
    std::array<char, kDigits + 1> digits;
    return sodium_bin2hex(digits.data(), digits.size(), digest.data(), digest.size());
  }

 private:
  crypto_hash_sha256_state state_;
};
