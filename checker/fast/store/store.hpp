// This rank's share of each set of a check, by name: the keys that it owns.
//
// Without a work directory the shares are in memory. In one, each is a file, and the file "state" says how much of
// each is saved. Rank 0 replaces the state in one rename, once every rank has synced. So a file is on the disk before
// the state names it, and it stays there until the state does not.
//
// But for list, tally, swept and clear, all ranks must make each call together.
#pragma once

#include <filesystem>

#include "checker/fast/store/state.hpp"
#include "runtime/directory_lock.hpp"
#include "runtime/ranks.hpp"

namespace sortcert::checker {

class Store {
 public:
  // `directory` may be empty. Loads what is saved there, and divides it anew if another number of ranks saved it.
  // A directory that is refused is not changed.
  Store(int n, const std::string& directory, const std::string& certificate_sha256, runtime::Ranks& ranks,
        Memory& memory);

  [[nodiscard]] bool on_disk() const { return !directory_.empty(); }

  // The digests of the programs whose work was loaded. Empty unless the check is resumed.
  [[nodiscard]] const std::vector<std::string>& earlier_sources() const { return earlier_sources_; }

  // The list lasts until a set is finished or dropped.
  KeyList& list(const std::string& set);

  // The same for a set that is finished, or was never built. A set that had lost classes would let a false proof pass,
  // so its shares must add up to its tally.
  const KeyList& finished_list(const std::string& set);

  [[nodiscard]] std::optional<Tally> tally(const std::string& set) const;
  [[nodiscard]] Prefix swept(const std::string& source) const;

  // All that stems from the source's keys before `swept` must be in kSpilled.
  void save_midway(const std::string& source, Prefix swept, std::uint64_t milliseconds);

  // Ends the sweep from `source`, and drops kSpilled.
  void finish(const std::string& source, const std::string& target, const Tally& tally);

  // No later sweep reads these.
  void drop(const std::vector<std::string>& sets);

  // For rank 0, once no rank will write again.
  void clear();

 private:
  std::string lock_and_read_state();
  void load(const std::string& text);
  void verify_files() const;
  void divide_anew(const std::string& set);
  void copy_to_owners(const KeyList& from, Prefix start, KeyList& into);

  void record(const std::string& set, Prefix swept);
  void commit(const std::vector<std::string>& dropped);
  void write_state() const;
  void remove_unlisted_files() const;
  [[nodiscard]] std::filesystem::path file(const std::string& set, std::size_t rank, std::size_t ranks) const;

  int n_;
  std::filesystem::path directory_;
  runtime::Ranks& ranks_;
  Memory& memory_;
  std::optional<runtime::DirectoryLock> lock_;  // on rank 0
  State state_;                                 // the same on every rank
  std::vector<std::string> earlier_sources_;
  std::map<std::string, KeyList> lists_;
};

}  // namespace sortcert::checker
