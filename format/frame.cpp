#include "format/frame.hpp"

#include <sys/stat.h>
#include <zstd_errors.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "format/certificate.hpp"
#include "format/error.hpp"

namespace sortcert::format {
namespace {

constexpr std::string_view kZstdMagic = "\x28\xb5\x2f\xfd";
constexpr int kChecksumFlag = 4;  // in the byte after the magic number

constexpr std::string_view kGzipMagic = "\x1f\x8b";
constexpr std::string_view kBzip2Magic = "BZh";
constexpr std::string_view kXzMagic = "\3757zXZ";
constexpr std::string_view kTarMagic = "ustar";
constexpr std::size_t kTarMagicOffset = 257;

// For the files that people most often mistake for a certificate.
std::string advice_on(std::string_view head) {
  if (head.starts_with(kGzipMagic)) return "; this is a gzip file: unpack it first, with tar xf if it is a bundle";
  if (head.starts_with(kBzip2Magic) || head.starts_with(kXzMagic) || head.starts_with(kZstdMagic)) {
    return "; if this is a bundle, unpack it with tar xf and run its check.sh";
  }
  if (head.size() > kTarMagicOffset && head.substr(kTarMagicOffset).starts_with(kTarMagic)) {
    return "; this is a tar file: if it is a bundle, unpack it with tar xf and run its check.sh";
  }
  return "";
}

}  // namespace

Frame::Frame(std::FILE* stream, std::string name) : stream_(stream), name_(std::move(name)) {
  if (!zstd_) throw std::bad_alloc();
  checked(ZSTD_DCtx_setParameter(zstd_.get(), ZSTD_d_windowLogMax, kMaxWindowLog));
  struct stat status {};
  if (fstat(fileno(stream), &status) == 0) check_file_size(status.st_size);
  if (!refill()) fail("the file is empty");
  check_start();
}

// Insisting on the magic number also refuses skippable frames, which zstd would pass over in silence.
void Frame::check_start() const {
  const std::string_view head(buffer_.data(), in_.size);
  if (!kZstdMagic.starts_with(head.substr(0, kZstdMagic.size()))) {
    fail("not a certificate: no zstd frame starts at byte 0" + advice_on(head));
  }
  if (head.size() > kZstdMagic.size() && (head[kZstdMagic.size()] & kChecksumFlag) == 0) {
    fail("not a certificate: the zstd frame declares no checksum at byte 4" + advice_on(head));
  }
}

void Frame::check_file_size(std::uint64_t bytes) const {
  if (bytes > kMaxBytes) fail("the file is past the limit of " + std::to_string(kMaxBytes) + " bytes");
}

bool Frame::read(void* into, std::size_t size) {
  ZSTD_outBuffer out{.dst = into, .size = size, .pos = 0};
  while (out.pos < size && !ended_) {
    const bool starved = in_.pos == in_.size && !refill();
    const std::size_t before = out.pos;
    ended_ = checked(ZSTD_decompressStream(zstd_.get(), &out, &in_)) == 0;
    if (starved && !ended_ && out.pos == before) fail("cut short: the file ends at " + place() + ", in the frame");
  }
  unpacked_bytes_ += out.pos;
  if (unpacked_bytes_ > kMaxBytes) fail("unpacks past the limit of " + std::to_string(kMaxBytes) + " bytes");
  return out.pos == size;
}

std::string Frame::finish() {
  char extra = 0;
  if (read(&extra, 1)) fail("data follows the end record, at unpacked byte " + std::to_string(unpacked_bytes_ - 1));
  if (in_.pos < in_.size || refill()) fail("data follows the zstd frame, at " + place());
  return hash_.finish();
}

void Frame::fail(const std::string& cause) const {
  const char* hint = line_ends_look_converted() ? " (line ends were likely converted)" : "";
  throw Error(Status::kBadInput, name_ + ": " + cause + hint);
}

// In compressed data, only one line feed in 256 follows a carriage return.
bool Frame::line_ends_look_converted() const {
  bool any = false;
  for (std::size_t i = 1; i < in_.size; ++i) {
    if (buffer_[i] != '\n') continue;
    if (buffer_[i - 1] != '\r') return false;
    any = true;
  }
  return any && buffer_[0] == kZstdMagic[0];
}

std::string Frame::place() const { return "byte " + std::to_string(file_bytes_ - in_.size + in_.pos); }

std::size_t Frame::checked(std::size_t code) const {
  if (ZSTD_getErrorCode(code) == ZSTD_error_memory_allocation) throw std::bad_alloc();
  if (ZSTD_isError(code) != 0) fail("damaged near " + place() + ": " + ZSTD_getErrorName(code));
  return code;
}

bool Frame::refill() {
  const std::size_t size = std::fread(buffer_.data(), 1, buffer_.size(), stream_);
  if (std::ferror(stream_) != 0) fail("cannot read " + place() + ": " + std::strerror(errno));
  if (size == 0) return false;
  in_ = {.src = buffer_.data(), .size = size, .pos = 0};
  hash_.add({buffer_.data(), size});
  file_bytes_ += size;
  check_file_size(file_bytes_);
  return true;
}

}  // namespace sortcert::format
