// The threads of one rank, and a pile that they work through between two exchanges.
#pragma once

#include <thread>

#include "checker/fast/pile.hpp"

namespace sortcert::mpi {

// Runs work(0) on this thread and work(1), ... on others, and passes on a failure of any.
inline void on_threads(std::size_t count, const std::function<void(std::size_t thread)>& work) {
  std::vector<std::exception_ptr> failures(std::max<std::size_t>(count, 1));
  const auto run = [&](std::size_t thread) {
    try {
      work(thread);
    } catch (...) {
      failures[thread] = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> others;
    for (std::size_t thread = 1; thread < count; ++thread) others.emplace_back(run, thread);
    run(0);
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

// Deals out a pile in chunks, to any number of threads.
class Dealer {
 public:
  Dealer(const checker::Pile& pile, checker::Mark start, std::uint64_t chunk)
      : pile_(pile), chunk_(chunk), next_(start.count), sum_(start.sum) {}

  bool next(std::vector<checker::Word>& keys) {
    const std::uint64_t first = next_.fetch_add(chunk_);
    if (first < pile_.size()) sum_ += pile_.read(first, chunk_, keys);
    return first < pile_.size();
  }

  // For when no thread runs. At the pile's end, the checksum shows that each key was dealt exactly once.
  [[nodiscard]] checker::Mark mark() const {
    pile_.require_whole(next_ < pile_.size() || sum_ == pile_.mark().sum, "fails its checksum");
    return {std::min(next_.load(), pile_.size()), sum_};
  }
  [[nodiscard]] std::uint64_t left() const { return pile_.size() - mark().count; }
  [[nodiscard]] std::uint64_t chunks_left() const { return (left() + chunk_ - 1) / chunk_; }

 private:
  const checker::Pile& pile_;
  std::uint64_t chunk_;
  std::atomic<std::uint64_t> next_, sum_;
};

}  // namespace sortcert::mpi
