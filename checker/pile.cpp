#include "checker/pile.hpp"

#include <unistd.h>

#include <algorithm>

#include "format/error.hpp"

namespace sortcert::checker {

Pile::Pile(std::size_t width, std::pmr::memory_resource* memory, std::string path, Mark mark)
    : width_(width), words_(memory), path_(std::move(path)), count_(mark.count), sum_(mark.sum) {
  if (path_.empty()) return;
  if (mark.count == 0) unlink(path_.c_str());
  file_.reset(std::fopen(path_.c_str(), mark.count == 0 ? "w+bxe" : "r+be"));
  if (!file_ && mark.count != 0) damaged("cannot be opened");
  format::require_io(file_ != nullptr, "create", path_);
}

void Pile::damaged(const std::string& cause) const {
  throw format::Error(format::Status::kBadInput, "the work directory is damaged: " + path_ + " " + cause);
}

std::uint64_t Pile::checksum(Keys keys, std::uint64_t first) const {
  std::uint64_t sum = 0;
  for (std::size_t at = 0; at < keys.size(); at += width_)
    sum += hash(keys.subspan(at, width_), hash({&++first, 1}, 0));
  return sum;
}

void Pile::reserve(std::uint64_t more) {
  if (!file_) words_.resize((count_ + more) * width_);
}

void Pile::append(Keys keys) {
  const std::uint64_t first = count_.fetch_add(keys.size() / width_);
  sum_ += checksum(keys, first);
  if (!file_) std::ranges::copy(keys, words_.data() + first * width_);
  auto offset = static_cast<off_t>(first * width_ * sizeof(Word));
  for (auto rest = std::as_bytes(keys); file_ && !rest.empty();) {
    const ssize_t written = pwrite(fileno(file_.get()), rest.data(), rest.size(), offset);
    format::require_io(written > 0, "write", path_);
    rest = rest.subspan(written);
    offset += written;
  }
}

void Pile::sync() const { format::require_io(!file_ || fsync(fileno(file_.get())) == 0, "sync", path_); }

bool Pile::Reader::read(std::vector<Word>& keys) {
  const std::uint64_t first = next_.fetch_add(chunk_);
  if (first >= pile_.count_) return false;
  keys.resize(std::min<std::uint64_t>(chunk_, pile_.count_ - first) * pile_.width_);
  const auto bytes = static_cast<ssize_t>(keys.size() * sizeof(Word));
  const auto offset = static_cast<off_t>(first * pile_.width_ * sizeof(Word));
  if (!pile_.file_) {
    std::copy_n(&pile_.words_[first * pile_.width_], keys.size(), keys.begin());
  } else if (pread(fileno(pile_.file_.get()), keys.data(), bytes, offset) != bytes) {
    pile_.damaged("is cut short or cannot be read");
  }
  sum_ += pile_.checksum(keys, first);
  return true;
}

Mark Pile::Reader::mark() const {
  if (position() == pile_.count_ && sum_ != pile_.sum_) pile_.damaged("fails its checksum");
  return {position(), sum_};
}

}  // namespace sortcert::checker
