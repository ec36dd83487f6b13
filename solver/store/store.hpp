// Keeps the state of a search within the memory budget, and in the work directory if there is one.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>

#include "runtime/ranks.hpp"
#include "runtime/workers.hpp"
#include "solver/poset/guard.hpp"
#include "solver/store/spool.hpp"
#include "solver/store/work_dir.hpp"

namespace sortcert {

// Where lists spill when there is no work directory.
std::filesystem::path temporary_directory();

struct StoreOptions {
  std::uint64_t budget = 0;             // 0: the machine's default
  bool covers_process = false;          // if not, the budget leaves out what is resident before the store is made
  std::string work_dir{};               // empty: nothing is kept
  std::string job{};                    // see WorkDir
  Guard loading{};                      // is called while a checkpoint is read
  runtime::Workers* workers = nullptr;  // to share the writing
};

class Store {
 public:
  enum class Place { kMemoryIfRoom, kDisk };

  // The searches before the first forecast fit in this.
  static constexpr std::uint64_t kLeastAdvice = 256 << 20;

  Store(const StoreOptions& options, runtime::Ranks& ranks);

  // For the typed views of search/state.hpp and driver/saved.hpp, which alone know the names. Names hold no white
  // space. What is not there yet is made, empty.
  Spool& spool(const std::string& name) { return state_.spools[name]; }
  SavedNumber& number(const std::string& name) { return state_.numbers[name]; }
  // Forgets the spools and numbers with this name or below it: "a" takes "a/b" along.
  void drop(const std::string& name);

  // Adds a block, on disk if half of the budget is taken. Workers may call it at once.
  void add(Spool& spool, std::uint32_t shard, std::span<const Word> words, Place place = Place::kMemoryIfRoom);

  // Makes sure that `bytes` more will fit, by spilling. Throws MemoryShortage if they cannot.
  void make_room(std::uint64_t bytes, const std::string& purpose);
  // The same for any of `workers`, while they run. What must spill does so at the next make_room().
  void admit(std::uint64_t bytes, int workers, const std::string& purpose);
  // What more would fit.
  [[nodiscard]] std::uint64_t room() const;

  // From now on, a shortage advises at least this budget.
  void expect_to_need(std::uint64_t budget) { expected_ = budget; }
  [[noreturn]] void refuse_memory(std::uint64_t needed, const std::string& purpose) const;

  // Without a work directory this does nothing.
  void checkpoint();

  [[nodiscard]] std::uint64_t budget() const { return budget_; }
  [[nodiscard]] bool persistent() const { return work_dir_.has_value(); }
  // Whether the last checkpoint, of this run or an earlier one, holds anything.
  [[nodiscard]] bool has_saved_work() const { return has_saved_work_; }

 private:
  void write(Spool& spool, Segment& segment, std::span<const Word> words);
  void spill();
  void start_writing_back();
  [[nodiscard]] std::uint64_t used() const;
  // A tenth is held back for what the workers take between two checks.
  [[nodiscard]] std::uint64_t limit() const { return budget_ / 10 * 9; }

  runtime::Workers one_worker_{1};
  runtime::Workers& workers_;
  std::uint64_t budget_;
  std::uint64_t baseline_;                   // resident, and not counted
  std::uint64_t allowance_;                  // for segments in memory
  std::atomic<std::uint64_t> held_ = 0;      // by segments in memory
  std::atomic<std::uint64_t> admitted_ = 0;  // since the last make_room(), and so perhaps not yet resident
  std::uint64_t expected_ = 0;
  State state_;
  std::optional<WorkDir> work_dir_;
  bool has_saved_work_ = false;
};

}  // namespace sortcert
