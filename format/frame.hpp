// The one zstd frame of a certificate, unpacked as it is read.
#pragma once

#include <zstd.h>

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>

#include "format/sha256.hpp"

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

  [[nodiscard]] std::uint64_t file_bytes() const { return file_bytes_; }
  [[nodiscard]] std::uint64_t unpacked_bytes() const { return unpacked_bytes_; }

 private:
  void check_start() const;
  void check_file_size(std::uint64_t bytes) const;
  [[nodiscard]] bool line_ends_look_converted() const;
  [[nodiscard]] std::string place() const;
  std::size_t checked(std::size_t code) const;
  bool refill();

  std::FILE* stream_;
  std::string name_;
  std::string buffer_ = std::string(1U << 16, '\0');
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> zstd_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  ZSTD_inBuffer in_{};
  Sha256 hash_;
  std::uint64_t file_bytes_ = 0;
  std::uint64_t unpacked_bytes_ = 0;
  bool ended_ = false;
};

}  // namespace sortcert::format
