// Takes a work directory for one run. What the directory holds is each program's own business.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "format/stream.hpp"

namespace sortcert::runtime {

// Throws Error with kBadInput: "the work directory PATH " and `why`.
[[noreturn]] void refuse_directory(const std::filesystem::path& path, const std::string& why);

class DirectoryLock {
 public:
  // Creates the directory if need be. Refuses a file, and a directory that another process holds.
  // On a file system without locks, as some clusters have, the run goes on without one.
  explicit DirectoryLock(std::filesystem::path path);

  // The names in the directory, but for lost+found and the temporaries of the file `index`, which any run may leave.
  [[nodiscard]] std::vector<std::string> contents(const std::string& index) const;

 private:
  std::filesystem::path path_;
  Stream directory_;
};

}  // namespace sortcert::runtime
