#include "checker/work_dir.hpp"

#include <fmt/core.h>
#include <sys/file.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "format/error.hpp"

namespace sortcert::checker {

namespace fs = std::filesystem;

WorkDir::WorkDir(std::string path, std::string job, State& state) : path_(std::move(path)), job_(std::move(job)) {
  std::error_code error;
  if (fs::exists(path_, error) && !fs::is_directory(path_, error)) refuse("is not a directory");
  fs::create_directories(path_, error);
  if (error) throw format::Error(format::Status::kResources, "cannot create " + path_ + ": " + error.message());
  lock_.reset(std::fopen(path_.c_str(), "re"));
  format::require_io(lock_ != nullptr, "open", path_);
  if (flock(fileno(lock_.get()), LOCK_EX | LOCK_NB) != 0) refuse("is in use, or cannot be locked");

  if (!fs::is_regular_file(path_ + "/state")) {
    for (const auto& entry : fs::directory_iterator(path_)) {
      const std::string name = entry.path().filename();
      if (!name.starts_with("state.tmp") && name != "lost+found") refuse("is not empty, and holds no saved check");
    }
    save(state);
    return;
  }
  std::string saved(1U << 16, '\0');  // more than the longest state
  saved.resize(std::ifstream(path_ + "/state").read(saved.data(), std::ssize(saved)).gcount());
  if (!saved.starts_with(job_ + "\n")) refuse("belongs to another certificate, program or version, or is damaged");
  std::istringstream lines(saved.substr(job_.size()));
  std::string name;
  for (Saved s;
       lines >> name >> s.mark.count >> s.mark.sum >> s.tally.size >> s.tally.seeded >> s.tally.milliseconds;) {
    state[name] = s;
  }
  if (saved != text(state)) refuse("is damaged: its file \"state\" fails its checksum");
}

std::string WorkDir::text(const State& state) const {
  std::string text = job_ + "\n";
  for (const auto& [name, s] : state) {
    text += fmt::format("{} {} {} {} {} {}\n", name, s.mark.count, s.mark.sum, s.tally.size, s.tally.seeded,
                        s.tally.milliseconds);
  }
  return text + fmt::format("checksum {}\n", hash(std::vector<Word>(text.begin(), text.end()), 0));
}

void WorkDir::save(const State& state) const {
  format::replace_file(path_ + "/state", [&](std::FILE* file) { std::fputs(text(state).c_str(), file); });
}

// The state goes empty first and away last, so that a kill in between leaves a directory that can be used again.
void WorkDir::clear() const {
  save({});
  for (const auto& entry : fs::directory_iterator(path_)) {
    if (entry.path().extension() == ".keys" || entry.path().filename().string().starts_with("state.tmp"))
      fs::remove(entry);
  }
  fs::remove(path_ + "/state");
}

void WorkDir::refuse(const std::string& cause) const {
  throw format::Error(format::Status::kBadInput, "the work directory " + path_ + " " + cause);
}

}  // namespace sortcert::checker
