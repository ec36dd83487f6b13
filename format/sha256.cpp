#include "format/sha256.hpp"

#include <array>

#include "format/error.hpp"

namespace sortcert::format {

Sha256::Sha256() {
  if (sodium_init() < 0) throw Error(Status::kResources, "cannot start libsodium");
  crypto_hash_sha256_init(&state_);
}

Sha256& Sha256::add(std::string_view bytes) {
  crypto_hash_sha256_update(&state_, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
  return *this;
}

std::string Sha256::finish() {
  std::array<unsigned char, crypto_hash_sha256_BYTES> digest{};
  std::array<char, 2 * crypto_hash_sha256_BYTES + 1> digits{};
  crypto_hash_sha256_final(&state_, digest.data());
  return sodium_bin2hex(digits.data(), digits.size(), digest.data(), digest.size());
}

}  // namespace sortcert::format
