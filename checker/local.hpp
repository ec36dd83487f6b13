// The exchange within one process: threads, the memory budget, spilling and resuming.
#pragma once

#include <chrono>
#include <optional>

#include "checker/memory.hpp"
#include "checker/work_dir.hpp"
#include "format/file.hpp"

namespace sortcert::checker {

struct Progress {
  std::string target;
  std::uint64_t done, total;  // classes of the sweep's source
  std::uint64_t memory;
};

struct Options {
  int threads = 1;
  std::uint64_t memory = default_memory();
  std::string work_dir;  // without one, nothing is spilled or saved
  std::chrono::milliseconds save_every = std::chrono::minutes(2);
  std::function<bool()> stop;                     // polled from any thread; if true, the sweep saves and throws Stopped
  std::function<void(const Progress&)> progress;  // called often, on the caller's thread
};

struct Stopped {};

class LocalExchange : public Exchange {
 public:
  LocalExchange(const format::File& file, Options options);
  Tally sweep(const Sweep& sweep) override;
  void drop(const std::string& set) override;
  void finish() override;
  bool resumed() const override { return resumed_; }
  std::pmr::memory_resource* memory() override { return &memory_; }

 private:
  struct Layer {
    SharedSet set;
    Filter filter;
  };
  bool stopping() const { return options_.stop && options_.stop(); }
  void in_parallel(std::uint64_t tasks, const std::function<void(int)>& work);
  void scan(const Pile& from, SharedSet* into, const std::function<void(Keys, SharedSet::Inserter*)>& work);
  Mark apply(const Sweep::Rule& rule, const Pile& from, Mark start, const Layer& layer, SharedSet& found,
             const std::function<bool(int, std::uint64_t)>& pause);
  void drain(SharedSet& from, Pile& into);
  void merge(const Pile& from, Pile& into);
  Pile& pile(const std::string& set);
  void save(const std::string& set, const Tally& tally);

  int n_;
  std::size_t width_;
  Options options_;
  Memory memory_;
  State state_;
  std::optional<WorkDir> directory_;
  std::map<std::string, Pile> piles_;
  bool resumed_ = false;
  std::atomic<bool> failed_ = false;
};

}  // namespace sortcert::checker
