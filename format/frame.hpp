// The one zstd frame of a certificate, unpacked as it is read.
#pragma once

#include <sodium.h>
#include <sys/stat.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <array>
#include <cstring>

#include "format/file.hpp"
#include "format/replace.hpp"

namespace sortcert::format {

using std::to_string;

class Frame {
 public:
  std::uint64_t file_bytes = 0, unpacked_bytes = 0;

  Frame(std::FILE* stream, std::string name) : stream_(stream), name_(std::move(name)) {
    if (!zstd_) throw std::bad_alloc();
    checked(ZSTD_DCtx_setParameter(zstd_.get(), ZSTD_d_windowLogMax, kMaxWindowLog));
    crypto_hash_sha256_init(&hash_);
    if (struct stat s{}; fstat(fileno(stream), &s) == 0 && s.st_size > off_t{kMaxBytes}) file_bytes = s.st_size;
    if (!refill()) fail("the file is empty");  // or, if its size is known to be past the limit, fails at once
    // Insisting on this magic number also refuses skippable frames, which zstd would pass over in silence.
    const std::string_view magic = "\x28\xb5\x2f\xfd", first(buffer_.data(), std::min<std::size_t>(in_.size, 4));
    if (!magic.starts_with(first)) fail("not a certificate: no zstd frame starts at byte 0");
    if (in_.size > 4 && (buffer_[4] & 4) == 0) fail("not a certificate: the zstd frame declares no checksum at byte 4");
  }

  // Unpacks the next `size` bytes. False if the frame ends first, which it does only if its checksum holds.
  bool read(void* into, std::size_t size) {
    ZSTD_outBuffer out{into, size, 0};
    while (out.pos < size && !ended_) {
      const bool starved = in_.pos == in_.size && !refill();
      const std::size_t before = out.pos;
      ended_ = checked(ZSTD_decompressStream(zstd_.get(), &out, &in_)) == 0;
      if (starved && !ended_ && out.pos == before) fail("cut short: the file ends at " + place() + ", in the frame");
    }
    if ((unpacked_bytes += out.pos) > kMaxBytes) fail("unpacks past the limit of " + to_string(kMaxBytes) + " bytes");
    return out.pos == size;
  }

  // Insists that the frame and the file end here, and returns the file's SHA-256.
  std::string finish() {
    std::array<unsigned char, crypto_hash_sha256_BYTES> digest{};
    if (read(digest.data(), 1)) fail("data follows the end record, at unpacked byte " + to_string(unpacked_bytes - 1));
    if (in_.pos < in_.size || refill()) fail("data follows the zstd frame, at " + place());
    crypto_hash_sha256_final(&hash_, digest.data());
    return sodium_bin2hex(buffer_.data(), buffer_.size(), digest.data(), digest.size());
  }

  [[noreturn]] void fail(const std::string& cause) const {
    int paired = 0, lone = 0;  // in compressed data, one line feed in 256 follows a carriage return
    for (std::size_t i = 1; i < in_.size; ++i) (buffer_[i - 1] == '\r' ? paired : lone) += buffer_[i] == '\n' ? 1 : 0;
    const bool converted = paired > 0 && lone == 0 && buffer_[0] == 0x28;
    throw Error(Status::kBadInput, name_ + ": " + cause + (converted ? " (line ends were likely converted)" : ""));
  }

 private:
  std::string place() const { return "byte " + to_string(file_bytes - in_.size + in_.pos); }

  std::size_t checked(std::size_t code) const {
    if (ZSTD_getErrorCode(code) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(code) != 0) fail("damaged near " + place() + ": " + ZSTD_getErrorName(code));
    return code;
  }

  bool refill() {
    const std::size_t size = std::fread(buffer_.data(), 1, buffer_.size(), stream_);
    if (std::ferror(stream_) != 0) fail("cannot read " + place() + ": " + std::strerror(errno));
    if (size > 0) in_ = {buffer_.data(), size, 0};
    crypto_hash_sha256_update(&hash_, reinterpret_cast<const unsigned char*>(buffer_.data()), size);
    if ((file_bytes += size) > kMaxBytes) fail("the file is past the limit of " + to_string(kMaxBytes) + " bytes");
    return size > 0;
  }

  std::FILE* stream_;
  std::string name_, buffer_ = std::string(1U << 16, '\0');
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> zstd_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  ZSTD_inBuffer in_{};
  crypto_hash_sha256_state hash_{};
  bool ended_ = false;
};

}  // namespace sortcert::format
