// A work directory: data files, and a manifest that says which of their words make up the last checkpoint.
// The manifest is replaced in one rename, so a checkpoint is whole whenever the process or the machine stops.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "runtime/directory_lock.hpp"
#include "runtime/ranks.hpp"
#include "solver/poset/key.hpp"
#include "solver/store/spool.hpp"

namespace sortcert {

class WorkDir {
 public:
  // Takes the directory for `job`, a line of text, and loads this rank's share of its checkpoint into `state`.
  // Throws Error with kBadInput, and changes nothing, if it is in use, damaged or someone else's.
  // `guard` is called while the files are read.
  WorkDir(std::filesystem::path path, std::string job, runtime::Ranks& ranks, State& state, const Guard& guard);

  // Every segment must be on disk.
  void commit(const State& state);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  // A name for a new data file.
  static std::string data_name();

 private:
  bool take();  // whether there is a manifest
  void load(State& state, const Guard& guard);
  void remove_unlisted(const std::string& manifest) const;
  [[noreturn]] void refuse(const std::string& why) const;

  std::filesystem::path path_;
  std::string job_;
  runtime::Ranks& ranks_;
  std::optional<runtime::DirectoryLock> lock_;  // on the leading rank
};

}  // namespace sortcert
