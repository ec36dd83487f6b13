// Makes a stop quick, whatever the check is doing.
//
// A sweep looks for a stop between chunks. But reading, a tree, one wide poset or a large save may take far longer. The
// work directory is whole at every moment, so the process can then simply end.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace sortcert::checker {

class Watchdog {
 public:
  // If this object still lives `patience` after `stop` is set, it calls `last_words` from its own thread, and the
  // process dies of the signal that was caught.
  Watchdog(const std::atomic<bool>& stop, std::chrono::milliseconds patience, std::function<void()> last_words);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

 private:
  void watch();
  bool is_dismissed_within(std::chrono::milliseconds time);

  const std::atomic<bool>& stop_;
  std::chrono::milliseconds patience_;
  std::function<void()> last_words_;
  std::mutex mutex_;
  std::condition_variable changed_;
  bool dismissed_ = false;
  std::thread thread_;
};

}  // namespace sortcert::checker
