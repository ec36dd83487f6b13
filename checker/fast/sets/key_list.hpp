// A list of keys, in memory or in a file, that threads append to and read in chunks.
//
// A file is the keys end to end, and nothing else. What follows the last saved key is ignored, and overwritten.
#pragma once

#include <atomic>
#include <string>

#include "checker/fast/poset/canonical.hpp"
#include "checker/fast/sets/memory.hpp"
#include "format/stream.hpp"

namespace sortcert::checker {

// The first `count` keys of a list, and a checksum of them and their places.
struct Prefix {
  std::uint64_t count = 0;
  std::uint64_t checksum = 0;
};

class KeyList {
 public:
  // An empty list in memory.
  KeyList(int n, Memory* memory) : width_(key_width(n)), words_(memory) {}

  // The list that was saved in this file, up to `end`. If that is empty, a new file is made once there are keys.
  KeyList(int n, std::string path, Prefix end);

  [[nodiscard]] std::uint64_t size() const { return count_; }
  [[nodiscard]] Prefix end() const { return {.count = count_, .checksum = checksum_}; }

  // After make_room, threads may append that many keys at once.
  void make_room(std::uint64_t more);
  void append(Keys keys);

  // Both of these, for one thread.
  void push_back(Keys keys);

  // Returns once the file is on the disk.
  void sync() const;

  // Reads up to `most` keys from key number `first` on, and returns their part of the checksum.
  std::uint64_t read(std::uint64_t first, std::uint64_t most, std::vector<Word>& keys) const;

  // Unless `whole`, throws Error with kBadInput, saying that the file has this fault.
  void require_whole(bool whole, const char* fault) const;

 private:
  [[nodiscard]] std::uint64_t checksum_of(Keys keys, std::uint64_t first) const;

  std::size_t width_;
  std::vector<Word, LeavingUnset<Word>> words_;
  std::string path_;  // empty for a list in memory
  Stream file_;
  std::atomic<std::uint64_t> count_ = 0;
  std::atomic<std::uint64_t> checksum_ = 0;
};

// Hands out the rest of a list in chunks, to any number of threads.
class ChunkReader {
 public:
  ChunkReader(const KeyList& list, Prefix start, std::uint64_t keys_per_chunk)
      : list_(list), chunk_(keys_per_chunk), next_(start.count), checksum_(start.checksum) {}

  // False at the end of the list.
  bool next(std::vector<Word>& keys);

  // These are for when no thread reads. At the end of the list, each insists on the checksum, which shows that the keys
  // are those that were written, and that each was handed out exactly once.
  [[nodiscard]] Prefix place() const;
  [[nodiscard]] std::uint64_t keys_left() const { return list_.size() - place().count; }
  [[nodiscard]] std::uint64_t chunks_left() const { return (keys_left() + chunk_ - 1) / chunk_; }

 private:
  const KeyList& list_;
  std::uint64_t chunk_;
  std::atomic<std::uint64_t> next_;
  std::atomic<std::uint64_t> checksum_;
};

}  // namespace sortcert::checker
