// Keeps the state of a search within the memory budget, and in the work directory if there is one.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>

#include "runtime/ranks.hpp"
#include "solver/store/spool.hpp"
#include "solver/store/work_dir.hpp"

namespace sortcert {

// Where lists spill when there is no work directory.
std::filesystem::path temporary_directory();

class Store {
 public:
  enum class Place { kMemoryIfRoom, kDisk };

  // A `budget` of 0 is the machine's default. Without a `work_dir` nothing is kept; with one, see WorkDir.
  Store(std::uint64_t budget, const std::string& work_dir, const std::string& job, runtime::Ranks& ranks);

  // For the typed views of search/state.hpp and driver/saved.hpp, which alone know the names. Names hold no white
  // space. What is not there yet is made, empty.
  Spool& spool(const std::string& name) { return state_.spools[name]; }
  SavedNumber& number(const std::string& name) { return state_.numbers[name]; }
  // Forgets the spools and numbers with this name or below it: "a" takes "a/b" along.
  void drop(const std::string& name);

  // Adds a block, on disk if half of the budget is taken. Workers may call it at once.
  void add(Spool& spool, std::uint32_t shard, std::span<const Word> words, Place place = Place::kMemoryIfRoom);

  // Makes sure that `bytes` more will fit, by spilling. Throws Error with kResources if they cannot.
  void make_room(std::uint64_t bytes, const std::string& purpose);

  // Without a work directory this does nothing.
  void checkpoint();

  [[nodiscard]] std::uint64_t budget() const { return budget_; }
  [[nodiscard]] bool persistent() const { return work_dir_.has_value(); }
  [[nodiscard]] bool resumed() const { return resumed_; }

 private:
  void write(Spool& spool, Segment& segment, std::span<const Word> words);
  void spill();

  std::uint64_t budget_;
  std::uint64_t baseline_;               // resident before the search began
  std::uint64_t allowance_;              // for segments in memory
  std::atomic<std::uint64_t> held_ = 0;  // by segments in memory
  State state_;
  std::optional<WorkDir> work_dir_;
  bool resumed_ = false;
};

}  // namespace sortcert
