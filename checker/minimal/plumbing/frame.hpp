// A certificate's file: exactly one zstd frame with a checksum, unpacked piece by piece.
#pragma once

#include <zstd.h>
#include <zstd_errors.h>

#include <cstdio>
#include <memory>

#include "sha256.hpp"

class Frame {
 public:
  explicit Frame(std::FILE* file) : file_(file) {
    if (!context_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, kMostWindowBits);
    refill();
    const std::string_view opening(buffer_.data(), input_.size);
    if (!opening.starts_with(kMagic) || (buffer_[kMagic.size()] & kHasChecksum) == 0) {
      fail(kBadInput, "the file does not begin a zstd frame with a checksum");
    }
  }

  // Unpacks the next `size` bytes. Returns false if the frame ends first.
  bool read(void* target, std::size_t size) {
    ZSTD_outBuffer output{.dst = target, .size = size, .pos = 0};
    while (output.pos < size && !ended_) {
      if (input_.pos == input_.size) refill();
      const std::size_t done = output.pos;
      const std::size_t result = ZSTD_decompressStream(context_.get(), &output, &input_);
      if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) throw std::bad_alloc();
      if (ZSTD_isError(result)) {
        fail(kBadInput, "the frame is damaged within its first ", file_bytes_,
             " bytes: ", ZSTD_getErrorName(result));
      }
      ended_ = result == 0;
      if (!ended_ && input_.size == 0 && output.pos == done) {
        fail(kBadInput, "the file is cut short at byte ", file_bytes_);
      }
    }
    unpacked_bytes_ += output.pos;
    if (unpacked_bytes_ > kMostBytes) fail(kBadInput, "the file unpacks past the limit of 1 GiB");
    return output.pos == size;
  }

  // Requires that the content, the frame and the file all end here. Returns the file's SHA-256.
  std::string finish() {
    char extra = 0;
    if (read(&extra, 1)) fail(kBadInput, "there is more after the end record");
    if (input_.pos == input_.size) refill();
    if (input_.size > 0) fail(kBadInput, "there is more after the frame");
    return hash_.finish();
  }

  std::uint64_t file_bytes() const { return file_bytes_; }
  std::uint64_t unpacked_bytes() const { return unpacked_bytes_; }

 private:
  static constexpr std::string_view kMagic = "\x28\xb5\x2f\xfd";
  static constexpr int kHasChecksum = 4;  // A bit of the byte after the magic.
  static constexpr int kMostWindowBits = 27;
  static constexpr std::uint64_t kMostBytes = 1 << 30;

  // Reads the next piece of the file, which is empty at its end.
  void refill() {
    const std::size_t size = std::fread(buffer_.data(), 1, buffer_.size(), file_);
    if (std::ferror(file_)) fail_to_read("the certificate");
    input_ = {.src = buffer_.data(), .size = size, .pos = 0};
    hash_.feed({buffer_.data(), size});
    file_bytes_ += size;
    if (file_bytes_ > kMostBytes) fail(kBadInput, "the file is past the limit of 1 GiB");
  }

  std::FILE* file_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  std::array<char, BUFSIZ> buffer_{};
  ZSTD_inBuffer input_{};
  bool ended_ = false;
  Sha256 hash_;
  std::uint64_t file_bytes_ = 0;
  std::uint64_t unpacked_bytes_ = 0;
};
