#include "runtime/directory_lock.hpp"

#include <sys/file.h>

#include <cerrno>
#include <utility>

#include "runtime/files.hpp"

namespace sortcert::runtime {

void refuse_directory(const std::filesystem::path& path, const std::string& why) {
  throw Error(Status::kBadInput, "the work directory " + path.string() + " " + why);
}

DirectoryLock::DirectoryLock(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code error;
  if (std::filesystem::exists(path_, error) && !std::filesystem::is_directory(path_, error)) {
    refuse_directory(path_, "is not a directory");
  }
  std::filesystem::create_directories(path_, error);
  if (error) throw Error(Status::kResources, "cannot create " + path_.string() + ": " + error.message());
  directory_.reset(std::fopen(path_.c_str(), "re"));
  require_io(directory_ != nullptr, "open", path_);
  if (flock(fileno(directory_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    refuse_directory(path_, "is in use by another process");
  }
}

std::vector<std::string> DirectoryLock::contents(const std::string& index) const {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(path_)) {
    std::string name = entry.path().filename();
    if (name != "lost+found" && !is_temporary_of(index, name)) names.push_back(std::move(name));
  }
  return names;
}

}  // namespace sortcert::runtime
