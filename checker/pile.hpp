// A list of keys, in memory or in a file, that threads append to and read in chunks.
#pragma once

#include "checker/sets.hpp"
#include "format/replace.hpp"

namespace sortcert::checker {

// The first `count` keys of a pile, and a checksum of them and their places.
struct Mark {
  std::uint64_t count = 0, sum = 0;
};

class Pile {
 public:
  // In memory if `path` is empty. Otherwise a new file, or the one that was saved at `mark` if that has keys.
  Pile(std::size_t width, std::pmr::memory_resource* memory, std::string path = "", Mark mark = {});
  void reserve(std::uint64_t more);  // must precede append
  void append(Keys keys);
  void sync() const;
  Mark mark() const { return {count_, sum_}; }

  // Hands out each key from `start` on, once.
  class Reader {
   public:
    Reader(const Pile& pile, std::size_t chunk, Mark start = {})
        : pile_(pile), chunk_(chunk), next_(start.count), sum_(start.sum) {}
    bool read(std::vector<Word>& keys);  // false at the end
    std::uint64_t position() const { return std::min<std::uint64_t>(next_, pile_.count_); }
    // For when no thread is reading. At the end it throws unless the keys read are the keys written.
    Mark mark() const;

   private:
    const Pile& pile_;
    std::size_t chunk_;
    std::atomic<std::uint64_t> next_, sum_;
  };

 private:
  std::uint64_t checksum(Keys keys, std::uint64_t first) const;
  [[noreturn]] void damaged(const std::string& cause) const;

  std::size_t width_;
  Buffer<Word> words_;
  std::string path_;
  format::Stream file_;
  std::atomic<std::uint64_t> count_, sum_;
};

}  // namespace sortcert::checker
