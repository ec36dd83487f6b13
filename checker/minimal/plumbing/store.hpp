// Finished sets: in memory, or with --work-dir each in a file, put there by one rename.
//
// A file holds a set's entries, then a seal: the SHA-256 of the entries, of the set's name and of
// the check's identity. So no file passes that is damaged, cut, renamed or from another check.
// Entries depend on this source and on nauty's labelling, so both are part of the identity.
#pragma once

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <memory>

#include "../certificate.hpp"
#include "../sets.hpp"
#include "nauty.hpp"
#include "sha256.hpp"

class Store {
 public:
  Store(const std::string& directory, const Certificate& certificate)
      : directory_(directory),
        n_(certificate.start.n),
        identity_(text("source ", SOURCE_DIGEST, ", nauty ", nauty_version(), ", certificate ",
                       certificate.file_digest, "\n")) {
    if (directory_.empty()) return;
    std::error_code error;
    std::filesystem::create_directories(directory_, error);
    if (error) {
      const Status status = access(directory.c_str(), F_OK) == 0 ? kBadInput : kOutOfResources;
      fail(status, "cannot make the work directory: ", error.message());
    }
    // The lock lasts as long as the process. Some file systems have none; the seals still hold.
    const int lock = open(directory.c_str(), O_RDONLY);
    if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      fail(kBadInput, "another run is using the work directory");
    }
    if (!exists(kIdentity)) write(kIdentity, identity_, "");
    if (read(kIdentity) != identity_) {
      fail(kBadInput, "the work directory is another check's: the certificate, source or nauty ",
           "is not the one in its file ", kPrefix, kIdentity);
    }
  }

  // Whether an earlier run saved this set. The log says so before the first one is used.
  bool resume(const char* kind, int r) {
    if (directory_.empty() || !exists(name_of(kind, r))) return false;
    if (!resumed_) say("c resumed: this run trusts sets saved by a run of source ", SOURCE_DIGEST);
    resumed_ = true;
    return true;
  }

  void put(const char* kind, int r, ClassList list) {
    const std::string name = name_of(kind, r);
    if (directory_.empty()) {
      in_memory_[name] = std::make_shared<ClassList>(std::move(list));
    } else {
      write(name, list.entries, seal(name, list.entries));
      say_usage();
    }
  }

  std::shared_ptr<const ClassList> get(const char* kind, int r) const {
    const std::string name = name_of(kind, r);
    if (directory_.empty()) return in_memory_.at(name);
    const auto list = std::make_shared<ClassList>(n_);
    std::string& bytes = list->entries;
    bytes = read(name);
    const std::string stored_seal =
        bytes.substr(bytes.size() - std::min(bytes.size(), Sha256::kDigits));
    bytes.resize(bytes.size() - stored_seal.size());
    if (stored_seal != seal(name, bytes)) {
      fail(kBadInput, kPrefix, name,
           " in the work directory is damaged or another check's; remove it to have it derived "
           "again");
    }
    return list;
  }

  // For a set that this run will not ask for again. Files stay.
  void free_memory(const char* kind, int r) { in_memory_.erase(name_of(kind, r)); }

 private:
  static constexpr const char* kPrefix = "sortcheck-min.";  // No other files are touched.
  static constexpr const char* kIdentity = "identity";

  static std::string name_of(const char* kind, int r) { return text(kind, "-", r); }
  std::string path_of(const std::string& name) const {
    return text(directory_, "/", kPrefix, name);
  }
  bool exists(const std::string& name) const { return access(path_of(name).c_str(), F_OK) == 0; }

  std::string seal(const std::string& name, std::string_view entries) const {
    Sha256 hash;
    hash.feed(text(identity_, name, "\n"));
    hash.feed(entries);
    return hash.finish();
  }

  std::string read(const std::string& name) const {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path_of(name), error);
    std::string bytes(error ? 0 : size, '\0');
    errno = error.value();
    if (error || !std::ifstream(path_of(name), std::ios::binary).read(bytes.data(), size)) {
      fail_to_read(kPrefix, name, " in the work directory");
    }
    return bytes;
  }

  void write(const std::string& name, std::string_view content, std::string_view ending) const {
    const std::string unfinished = path_of("unfinished");
    unlink(unfinished.c_str());
    std::FILE* const file = std::fopen(unfinished.c_str(), "wbx");
    const auto append = [&](std::string_view bytes) {
      return std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
    };
    const bool written = file != nullptr && append(content) && append(ending) &&
                         std::fflush(file) == 0 && fsync(fileno(file)) == 0 &&
                         std::fclose(file) == 0;
    if (!written || std::rename(unfinished.c_str(), path_of(name).c_str()) != 0) {
      fail(kOutOfResources, "cannot write ", kPrefix, name,
           " in the work directory: ", std::strerror(errno));
    }
  }

  std::string directory_;  // Empty without --work-dir.
  int n_;
  std::string identity_;
  bool resumed_ = false;
  std::map<std::string, std::shared_ptr<const ClassList>> in_memory_;
};
