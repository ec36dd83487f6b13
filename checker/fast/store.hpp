// The piles of a check, by name. In a work directory each is a file, and the file "state" says what is saved.
#pragma once

#include <fmt/format.h>
#include <sys/file.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

#include "checker/fast/exchange.hpp"
#include "checker/fast/pile.hpp"

namespace sortcert::checker {

class Store {
 public:
  std::map<std::string, std::pair<Mark, Tally>> state;  // a dropped set keeps its tally, and has an empty mark

  // `job` is one line that names all that saved results depend on. A directory that is refused is not changed.
  Store(int n, Memory* memory, std::string directory, const std::string& job)
      : n_(n), memory_(memory), directory_(std::move(directory)), job_(job + "\n") {
    if (directory_.empty()) return;
    if (std::filesystem::exists(directory_) && !std::filesystem::is_directory(directory_)) refuse("is no directory");
    std::filesystem::create_directories(directory_);
    runtime::require_io((lock_ = Stream(std::fopen(directory_.c_str(), "re"))) != nullptr, "open", directory_);
    if (flock(fileno(lock_.get()), LOCK_EX | LOCK_NB) != 0) refuse("is in use, or cannot be locked");
    if (!std::filesystem::is_regular_file(directory_ + "/state")) {
      for (const auto& entry : std::filesystem::directory_iterator(directory_)) {
        if (!is_temporary(entry) && entry.path().filename() != "lost+found") refuse("holds other files than a check's");
      }
      save();
    }
    std::string saved(1U << 16, '\0'), name;  // longer than any state
    std::ifstream stream(directory_ + "/state");
    saved.resize(stream.read(saved.data(), std::ssize(saved)).gcount());
    runtime::require_io(stream.eof() || stream.good(), "read", directory_ + "/state");
    if (!saved.starts_with(job_)) refuse("belongs to another certificate, program or version, or is damaged");
    std::istringstream in(saved.substr(job_.size()));
    Tally t;
    for (Mark m; in >> name >> m.count >> m.sum >> t.size >> t.seeded >> t.milliseconds;) state[name] = {m, t};
    if (saved != text()) refuse("is damaged: its state fails its checksum");
  }

  Pile& operator[](const std::string& set) {
    const Mark mark = state.contains(set) ? state[set].first : Mark{};
    return piles_.try_emplace(set, n_, memory_, directory_.empty() ? "" : file(set), mark).first->second;
  }

  // A pile is on the disk before a saved state names it, and stays there until none does.
  void keep(const std::string& set, const Tally& tally) {
    (*this)[set].sync();
    state[set] = {(*this)[set].mark(), tally};
    save();
  }
  void drop(const std::string& set) {
    if (state.contains(set) && std::exchange(state[set].first, {}).count != 0) save();
    piles_.erase(set);
    if (!directory_.empty()) std::filesystem::remove(file(set));
  }
  void clear() {
    if (directory_.empty()) return;
    state.clear();
    save();
    for (const auto& entry : std::filesystem::directory_iterator(directory_)) {
      if (entry.path().extension() == ".keys" || is_temporary(entry)) std::filesystem::remove(entry);
    }
    std::filesystem::remove(directory_ + "/state");
  }

 private:
  static bool is_temporary(const std::filesystem::path& p) { return p.filename().string().starts_with("state.tmp"); }
  std::string file(const std::string& set) const { return directory_ + "/" + set + ".keys"; }
  [[noreturn]] void refuse(const std::string& cause) const {
    throw Error(Status::kBadInput, "the work directory " + directory_ + " " + cause);
  }
  std::string text() const {
    std::string text = job_;
    for (const auto& [name, saved] : state) {
      const auto& [m, t] = saved;
      text += fmt::format("{} {} {} {} {} {}\n", name, m.count, m.sum, t.size, t.seeded, t.milliseconds);
    }
    return text + fmt::format("checksum {}\n", hash(std::vector<Word>(text.begin(), text.end()), 0));
  }
  void save() const {
    if (directory_.empty()) return;
    runtime::replace_file(directory_ + "/state", text());
  }

  int n_;
  Memory* memory_;
  std::string directory_, job_;
  Stream lock_;
  std::map<std::string, Pile> piles_;
};

}  // namespace sortcert::checker
