// A list of keys, in memory or in a file, that threads append to and read in chunks.
#pragma once

#include <unistd.h>

#include "checker/fast/sets.hpp"
#include "format/error.hpp"
#include "runtime/files.hpp"

namespace sortcert::checker {

// The first `count` keys of a pile, and a checksum of them and their places.
struct Mark {
  std::uint64_t count = 0, sum = 0;
};

class Pile {
 public:
  // In memory if `path` is empty. Otherwise a new file, or the one that was saved at `mark` if that has keys.
  Pile(int n, Memory* memory, std::string path = "", Mark mark = {})
      : width_(key_width(n)), words_(memory), path_(std::move(path)), count_(mark.count), sum_(mark.sum) {
    if (path_.empty()) return;
    if (mark.count == 0) unlink(path_.c_str());
    file_.reset(std::fopen(path_.c_str(), mark.count == 0 ? "w+bxe" : "r+be"));
    require_whole(file_ || mark.count == 0 || errno != ENOENT, "is missing");
    runtime::require_io(file_ != nullptr, "open", path_);
  }
  Mark mark() const { return {count_, sum_}; }
  std::uint64_t size() const { return count_; }
  void sync() const { runtime::require_io(!file_ || fsync(fileno(file_.get())) == 0, "sync", path_); }
  void make_room(std::uint64_t more) { words_.resize(file_ ? 0 : (count_ + more) * width_); }  // before append

  void append(Keys keys) {
    const std::uint64_t first = count_.fetch_add(keys.size() / width_);
    sum_ += checksum(keys, first);
    if (!file_) std::ranges::copy(keys, words_.data() + first * width_);
    for (auto rest = std::as_bytes(keys); file_ && !rest.empty();) {
      const ssize_t written =
          pwrite(fileno(file_.get()), rest.data(), rest.size(), offset(first) + keys.size_bytes() - rest.size());
      runtime::require_io(written > 0, "write", path_);
      rest = rest.subspan(written);
    }
  }

  // Reads up to `most` keys from key `first` on, and returns their share of the checksum.
  std::uint64_t read(std::uint64_t first, std::uint64_t most, std::vector<Word>& keys) const {
    keys.resize(std::min(most, count_ - first) * width_);
    const auto bytes = static_cast<ssize_t>(keys.size() * sizeof(Word));
    if (!file_) std::copy_n(&words_[first * width_], keys.size(), keys.begin());
    require_whole(!file_ || pread(fileno(file_.get()), keys.data(), bytes, offset(first)) == bytes, "is cut short");
    return checksum(keys, first);
  }

  void require_whole(bool whole, const char* fault) const {
    if (!whole) throw Error(Status::kBadInput, "the work directory is damaged: " + path_ + " " + fault);
  }

 private:
  std::uint64_t offset(std::uint64_t key) const { return key * width_ * sizeof(Word); }
  std::uint64_t checksum(Keys keys, std::uint64_t place) const {
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < keys.size(); i += width_) sum += hash(keys.subspan(i, width_), hash({&++place, 1}, 0));
    return sum;
  }

  std::size_t width_;
  Buffer<Word> words_;
  std::string path_;
  Stream file_;
  std::atomic<std::uint64_t> count_, sum_;
};

}  // namespace sortcert::checker
