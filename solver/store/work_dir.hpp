// A work directory: data files, and a manifest that says which of their words make up the last checkpoint.
// The manifest is replaced in one rename, so a checkpoint is whole whenever the process or the machine stops.
#pragma once

#include <filesystem>
#include <string>

#include "solver/store/cluster.hpp"
#include "solver/store/spool.hpp"

namespace sortcert {

class WorkDir {
 public:
  // Takes the directory for `job`, a line of text, and loads this rank's share of its checkpoint into `state`.
  // Throws format::Error with kBadInput, and changes nothing, if it is in use, damaged or someone else's.
  WorkDir(std::filesystem::path path, std::string job, Cluster& cluster, State& state);

  // Every segment must be on disk.
  void commit(const State& state);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  // A name for a new data file.
  static std::string data_name();

 private:
  struct Lock {
    Lock() = default;
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock();
    int descriptor = -1;
  };

  void take();
  void load(State& state);
  void remove_unlisted(const std::string& manifest) const;
  [[noreturn]] void refuse(const std::string& why) const;

  std::filesystem::path path_;
  std::string job_;
  Cluster& cluster_;
  Lock lock_;
};

}  // namespace sortcert
