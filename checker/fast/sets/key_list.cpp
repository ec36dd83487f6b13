#include "checker/fast/sets/key_list.hpp"

#include <unistd.h>

#include <cerrno>
#include <utility>

#include "checker/fast/sets/hash.hpp"
#include "runtime/error.hpp"

namespace sortcert::checker {

KeyList::KeyList(int n, std::string path, Prefix end)
    : width_(key_width(n)), path_(std::move(path)), count_(end.count), checksum_(end.checksum) {
  assert(!path_.empty());
  if (end.count == 0) return;
  file_.reset(std::fopen(path_.c_str(), "r+be"));
  require_whole(file_ != nullptr || errno != ENOENT, "is missing");
  runtime::require_io(file_ != nullptr, "open", path_);
}

void KeyList::make_room(std::uint64_t more) {
  if (path_.empty()) {
    words_.resize((count_ + more) * width_);
  } else if (!file_ && more > 0) {
    unlink(path_.c_str());  // so that a link in its place is not followed
    file_.reset(std::fopen(path_.c_str(), "w+bxe"));
    runtime::require_io(file_ != nullptr, "create", path_);
  }
}

void KeyList::append(Keys keys) {
  assert(keys.size() % width_ == 0);
  const std::uint64_t first = count_.fetch_add(keys.size() / width_);
  checksum_ += checksum_of(keys, first);
  if (path_.empty()) {
    assert(first * width_ + keys.size() <= words_.size());
    std::ranges::copy(keys, words_.data() + first * width_);
    return;
  }
  const std::span<const std::byte> bytes = std::as_bytes(keys);
  for (std::size_t done = 0; done < bytes.size();) {
    const auto offset = static_cast<off_t>(first * width_ * sizeof(Word) + done);
    const ssize_t written = pwrite(fileno(file_.get()), &bytes[done], bytes.size() - done, offset);
    runtime::require_io(written > 0, "write", path_);
    done += written;
  }
}

void KeyList::push_back(Keys keys) {
  make_room(keys.size() / width_);
  append(keys);
}

void KeyList::sync() const { runtime::require_io(!file_ || fsync(fileno(file_.get())) == 0, "sync", path_); }

std::uint64_t KeyList::read(std::uint64_t first, std::uint64_t most, std::vector<Word>& keys) const {
  assert(first < size());
  keys.resize(std::min(most, count_ - first) * width_);
  if (path_.empty()) {
    std::copy_n(&words_[first * width_], keys.size(), keys.begin());
    return checksum_of(keys, first);
  }
  const std::span<std::byte> bytes = std::as_writable_bytes(std::span(keys));
  for (std::size_t done = 0; done < bytes.size();) {
    const auto offset = static_cast<off_t>(first * width_ * sizeof(Word) + done);
    const ssize_t got = pread(fileno(file_.get()), &bytes[done], bytes.size() - done, offset);
    runtime::require_io(got >= 0, "read", path_);
    require_whole(got > 0, "is cut short");
    done += got;
  }
  return checksum_of(keys, first);
}

void KeyList::require_whole(bool whole, const char* fault) const {
  if (!whole) throw Error(Status::kBadInput, "the work directory is damaged: " + path_ + " " + fault);
}

// A sum, so that threads can add their parts in any order.
std::uint64_t KeyList::checksum_of(Keys keys, std::uint64_t first) const {
  std::uint64_t sum = 0;
  Word place = first;
  for (std::size_t at = 0; at < keys.size(); at += width_) {
    ++place;
    sum += hash(keys.subspan(at, width_), hash({&place, 1}, kChecksumSalt));
  }
  return sum;
}

bool ChunkReader::next(std::vector<Word>& keys) {
  const std::uint64_t first = next_.fetch_add(chunk_);
  if (first >= list_.size()) return false;
  checksum_ += list_.read(first, chunk_, keys);
  return true;
}

Prefix ChunkReader::place() const {
  list_.require_whole(next_ < list_.size() || checksum_ == list_.end().checksum, "fails its checksum");
  return {.count = std::min(next_.load(), list_.size()), .checksum = checksum_};
}

}  // namespace sortcert::checker
