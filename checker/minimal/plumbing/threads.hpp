// The one way in which work is shared among threads.
#pragma once

#include <atomic>
#include <functional>
#include <future>
#include <vector>

#include "report.hpp"

struct Threads {
  static constexpr std::chrono::seconds kLongestSilence{10};
  int count = 1;
  bool quiet = false;

  // Calls work(i) for each i < total. Each thread takes the next i that none has taken. If a call
  // throws, no more are taken, and the exception is passed on.
  void for_each(std::size_t total, const std::function<void(std::size_t)>& work) const {
    std::atomic<std::size_t> next = 0;
    const auto take_work = [&] {
      try {
        for (std::size_t i = next++; i < total; i = next++) work(i);
      } catch (...) {
        next = total;
        throw;
      }
    };
    std::vector<std::future<void>> workers(count);
    for (auto& worker : workers) worker = std::async(std::launch::async, take_work);
    for (auto& worker : workers) {
      while (!quiet && worker.wait_for(kLongestSilence) == std::future_status::timeout) {
        remark("at class ", std::min(next.load(), total), " of ", total, " for the next set");
      }
      worker.get();
    }
  }
};
