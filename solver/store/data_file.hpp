// A file of words that only grows, with a checksum that does not depend on the order of the writes.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <span>

#include "solver/poset/key.hpp"

namespace sortcert {

class DataFile {
 public:
  // A new file, removed again unless keep() is called. A nameless one is gone however the process ends.
  DataFile(std::filesystem::path path, bool nameless);
  // A file of an earlier run. Throws Error with kBadInput if it is missing or shorter, and with kResources if
  // it cannot be opened.
  DataFile(std::filesystem::path path, std::uint64_t words, std::uint64_t checksum);
  DataFile(const DataFile&) = delete;
  DataFile& operator=(const DataFile&) = delete;
  ~DataFile();

  // Both may be called by several threads at once. append() returns where the words went.
  std::uint64_t append(std::span<const Word> words);
  void read(std::uint64_t offset, std::span<Word> words) const;

  void start_writing_back(std::uint64_t offset, std::uint64_t words) const;  // only a hint
  void keep();                                                               // syncs it too
  [[nodiscard]] bool intact(const Guard& guard) const;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::uint64_t words() const { return words_; }
  [[nodiscard]] std::uint64_t synced() const { return synced_; }
  [[nodiscard]] std::uint64_t checksum() const { return checksum_; }

 private:
  std::filesystem::path path_;
  int descriptor_;
  bool remove_;
  std::atomic<std::uint64_t> words_ = 0;
  std::atomic<std::uint64_t> checksum_ = 0;
  std::uint64_t synced_ = 0;
};

}  // namespace sortcert
