// This rank's share of each set of a check: the keys that it owns.
//
// In a work directory each share is a file, and the file "state" says how much of each is saved. Rank 0 replaces it in
// one rename, once every rank has synced, so it always describes one moment of the whole check.
#pragma once

#include <map>

#include "checker/fast/exchange.hpp"
#include "checker/fast/pile.hpp"
#include "runtime/mpi/world.hpp"

namespace sortcert::mpi {

using runtime::World;

class Shares {
 public:
  struct Share {
    Share(int n, checker::Memory* memory, const std::string& path, checker::Mark end, checker::Mark place)
        : pile(n, memory, path, end), done(place) {}
    checker::Pile pile;
    checker::Mark done;  // how far the sweep under way has come, if this is its source
  };

  // Loads what is saved, and deals it anew if it was saved by another number of ranks. `job` is one line that names
  // all that saved results depend on. A directory that is refused is not changed.
  Shares(World& world, int n, checker::Memory* memory, std::string directory, const std::string& job);

  [[nodiscard]] bool resumed() const { return resumed_; }
  Share& operator[](const std::string& set);

  std::map<std::string, checker::Tally> tallies;  // the same on every rank; a dropped set keeps its tally

  // All ranks call these together. Each saves the tallies, and the sets as they now are.
  void save(std::initializer_list<std::string> sets, const std::string& dropped = "");
  void drop(const std::string& set) { save({}, set); }

  // For rank 0, once no rank will write again.
  void clear();

 private:
  struct Saved {
    checker::Mark end, done;
  };

  std::string take_directory();
  void parse(const std::string& state);
  void deal_anew(const std::string& set);
  void verify(const checker::Pile& pile, checker::Keys keys) const;
  void remove_unlisted() const;
  void write_state() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string file(const std::string& set, std::size_t rank, std::size_t ranks) const;
  [[noreturn]] void refuse(const std::string& cause) const;

  World& world_;
  int n_;
  checker::Memory* memory_;
  std::string directory_, job_;
  bool resumed_ = false;
  Stream lock_;
  std::map<std::string, std::vector<Saved>> saved_;  // by set, and by the rank that saved it
  std::map<std::string, Share> shares_;
};

}  // namespace sortcert::mpi
