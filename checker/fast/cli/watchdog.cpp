#include "checker/fast/cli/watchdog.hpp"

#include "runtime/signals.hpp"

namespace sortcert::checker {

Watchdog::Watchdog(const std::atomic<bool>& stop, std::chrono::milliseconds patience, std::function<void()> last_words)
    : stop_(stop), patience_(patience), last_words_(std::move(last_words)), thread_(&Watchdog::watch, this) {}

Watchdog::~Watchdog() {
  {
    const std::scoped_lock lock(mutex_);
    dismissed_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

// A signal handler can wake no thread, so the flag is polled.
void Watchdog::watch() {
  constexpr std::chrono::milliseconds kPollEvery{50};
  while (!stop_) {
    if (is_dismissed_within(kPollEvery)) return;
  }
  if (is_dismissed_within(patience_)) return;
  last_words_();
  runtime::die_of_caught_signal();
}

bool Watchdog::is_dismissed_within(std::chrono::milliseconds time) {
  std::unique_lock lock(mutex_);
  return changed_.wait_for(lock, time, [this] { return dismissed_; });
}

}  // namespace sortcert::checker
