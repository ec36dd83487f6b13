#include "format/frame.hpp"

#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "format/certificate.hpp"
#include "format/error.hpp"

namespace sortcert::format {

Frame::Frame(std::FILE* stream, std::string name) : stream_(stream), name_(std::move(name)) {
  if (!zstd_ || ZSTD_isError(ZSTD_DCtx_setParameter(zstd_.get(), ZSTD_d_windowLogMax, kMaxWindowLog)) != 0) {
    throw std::bad_alloc();
  }
  crypto_hash_sha256_init(&hash_);
  if (!refill()) fail("the file is empty");
  // Insisting on this magic number also refuses skippable frames, which zstd would pass over in silence.
  constexpr std::array<unsigned char, 4> kFrameMagic{0x28, 0xb5, 0x2f, 0xfd};
  if (!std::equal(kFrameMagic.begin(), kFrameMagic.begin() + std::min(in_.size, kFrameMagic.size()), buffer_.begin())) {
    fail("not a certificate: no zstd frame starts at byte 0");
  }
  if (in_.size > 4 && (buffer_[4] & 4) == 0) fail("not a certificate: the zstd frame declares no checksum at byte 4");
}

bool Frame::refill() {
  const std::size_t size = std::fread(buffer_.data(), 1, buffer_.size(), stream_);
  if (std::ferror(stream_) != 0) fail("cannot read " + place() + ": " + std::generic_category().message(errno));
  if (size == 0) return false;
  in_ = {buffer_.data(), size, 0};
  crypto_hash_sha256_update(&hash_, buffer_.data(), size);
  file_bytes_ += size;
  if (file_bytes_ > kMaxBytes) fail("the file is past the limit of " + std::to_string(kMaxBytes) + " bytes");
  return true;
}

bool Frame::read(void* into, std::size_t size) {
  if (size > kMaxBytes - unpacked_bytes_) fail("unpacks past the limit of " + std::to_string(kMaxBytes) + " bytes");
  ZSTD_outBuffer out{into, size, 0};
  while (out.pos < size && !ended_) {
    const bool starved = in_.pos == in_.size && !refill();
    const std::size_t before = out.pos;
    const std::size_t code = ZSTD_decompressStream(zstd_.get(), &out, &in_);
    if (ZSTD_getErrorCode(code) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(code) != 0) fail("damaged at or after " + place() + ": " + ZSTD_getErrorName(code));
    ended_ = code == 0;
    if (starved && !ended_ && out.pos == before) fail("cut short: the file ends at " + place() + ", inside the frame");
  }
  unpacked_bytes_ += out.pos;
  return out.pos == size;
}

std::string Frame::finish() {
  char extra = 0;
  if (read(&extra, 1)) fail("data follows the end record, at unpacked byte " + std::to_string(unpacked_bytes_ - 1));
  if (in_.pos < in_.size || refill()) fail("data follows the zstd frame, at " + place());
  std::array<unsigned char, crypto_hash_sha256_BYTES> digest{};
  crypto_hash_sha256_final(&hash_, digest.data());
  std::array<char, 2 * digest.size() + 1> hex{};
  return sodium_bin2hex(hex.data(), hex.size(), digest.data(), digest.size());
}

void Frame::fail(const std::string& cause) const {
  // In compressed data, one line feed in 256 follows a carriage return.
  std::size_t paired = 0;
  std::size_t lone = 0;
  for (std::size_t i = 1; i < in_.size; ++i) {
    if (buffer_[i] == '\n') ++(buffer_[i - 1] == '\r' ? paired : lone);
  }
  const bool converted = paired > 0 && lone == 0 && buffer_[0] == 0x28;
  throw Error(
      Status::kBadInput,
      name_ + ": " + cause + (converted ? " (likely cause: line ends converted; copy the file as binary)" : ""));
}

}  // namespace sortcert::format
