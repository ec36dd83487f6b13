#include "solver/store/data_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "format/error.hpp"
#include "runtime/files.hpp"

namespace sortcert {
namespace {

std::uint64_t checksum_of(std::uint64_t offset, std::span<const Word> words) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < words.size(); ++i) sum += scramble((offset + i + 1) * 0x9e3779b97f4a7c15 + words[i]);
  return sum;
}

// Repeats pread or pwrite until all the bytes have moved.
template <class Call, class Byte>
bool transfer(Call call, int descriptor, std::span<Byte> bytes, std::uint64_t offset) {
  while (!bytes.empty()) {
    const ssize_t moved = call(descriptor, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (moved < 0 && errno == EINTR) continue;
    if (moved == 0) errno = EIO;
    if (moved <= 0) return false;
    bytes = bytes.subspan(moved);
    offset += moved;
  }
  return true;
}

}  // namespace

DataFile::DataFile(std::filesystem::path path, bool nameless)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, nameless ? 0600 : 0666)),
      remove_(!nameless) {
  runtime::require_io(descriptor_ >= 0, "create", path_);
  if (nameless) unlink(path_.c_str());
}

DataFile::DataFile(std::filesystem::path path, std::uint64_t words, std::uint64_t checksum)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)),
      remove_(false),
      words_(words),
      checksum_(checksum),
      synced_(words) {
  runtime::require_io(descriptor_ >= 0 || errno == ENOENT, "open", path_);
  const off_t bytes = descriptor_ < 0 ? -1 : lseek(descriptor_, 0, SEEK_END);
  if (bytes < 0 || bytes / sizeof(Word) < words) {
    if (descriptor_ >= 0) close(descriptor_);
    throw Error(Status::kBadInput, path_.filename().string() + " is missing or cut short");
  }
}

DataFile::~DataFile() {
  close(descriptor_);
  if (remove_) unlink(path_.c_str());
}

std::uint64_t DataFile::append(std::span<const Word> words) {
  const std::uint64_t offset = words_.fetch_add(words.size());
  runtime::require_io(transfer(pwrite, descriptor_, std::as_bytes(words), offset * sizeof(Word)), "write", path_);
  checksum_ += checksum_of(offset, words);
  return offset;
}

void DataFile::read(std::uint64_t offset, std::span<Word> words) const {
  runtime::require_io(transfer(pread, descriptor_, std::as_writable_bytes(words), offset * sizeof(Word)), "read",
                      path_);
}

void DataFile::start_writing_back(std::uint64_t offset, std::uint64_t words) const {
  sync_file_range(descriptor_, static_cast<off_t>(offset * sizeof(Word)), static_cast<off_t>(words * sizeof(Word)),
                  SYNC_FILE_RANGE_WRITE);
}

void DataFile::keep() {
  if (synced_ != words_) runtime::require_io(fdatasync(descriptor_) == 0, "sync", path_);
  synced_ = words_;
  remove_ = false;
}

bool DataFile::intact(const Guard& guard) const {
  Words some;
  std::uint64_t sum = 0;
  for (std::uint64_t offset = 0; offset < words_; offset += some.size()) {
    some.resize(std::min<std::uint64_t>(1 << 18, words_ - offset));
    if (guard) guard(0);
    read(offset, some);
    sum += checksum_of(offset, some);
  }
  return sum == checksum_;
}

}  // namespace sortcert
