// The one zstd frame of a certificate, unpacked as it is read.
#pragma once

#include <sodium.h>
#include <zstd.h>

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

namespace sortcert::format {

class Frame {
 public:
  Frame(std::FILE* stream, std::string name);

  // Unpacks the next `size` bytes. False if the frame ends first, which it does only if its checksum holds.
  bool read(void* into, std::size_t size);

  // Insists that the frame and the file end here, and returns the file's SHA-256.
  std::string finish();

  // Throws Error with kBadInput.
  [[noreturn]] void fail(const std::string& cause) const;

  std::uint64_t file_bytes() const { return file_bytes_; }
  std::uint64_t unpacked_bytes() const { return unpacked_bytes_; }

 private:
  bool refill();
  std::string place() const { return "byte " + std::to_string(file_bytes_ - in_.size + in_.pos); }

  std::FILE* stream_;
  std::string name_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> zstd_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  std::vector<unsigned char> buffer_ = std::vector<unsigned char>(1U << 16);
  ZSTD_inBuffer in_{};
  crypto_hash_sha256_state hash_{};
  std::uint64_t file_bytes_ = 0, unpacked_bytes_ = 0;
  bool ended_ = false;
};

}  // namespace sortcert::format
