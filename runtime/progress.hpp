// Progress on standard error: lines that stay, and a status that says what is going on now.
//
// On a terminal the status is a bar below the lines. Elsewhere it is printed as a comment whenever nothing else has
// been for some seconds. A thread does that, so no step is silent, however long it runs between two reports. A run of
// many hours should outlive the reader of its progress, so a failed write is ignored.
#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

namespace sortcert::runtime {

struct Activity {
  std::string step;              // "backward 12"
  std::optional<double> done{};  // its share, from 0 to 1; without it there is no bar
  std::string figures{};         // "3 min 05 s left  250/s"

  [[nodiscard]] std::string text() const;
};

class ProgressDisplay {
 public:
  static constexpr std::chrono::milliseconds kLongestSilence = std::chrono::seconds(8);

  // `first` is the status until show() is called.
  explicit ProgressDisplay(Activity first, std::chrono::milliseconds longest_silence = kLongestSilence);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay();  // takes the bar away

  void show(Activity activity);
  void print(const std::string& line);

  // Takes the bar away and keeps it away while the result lives, so that standard output can be written meanwhile.
  [[nodiscard]] std::unique_lock<std::mutex> make_way();

  [[nodiscard]] bool on_terminal() const { return terminal_; }

 private:
  using Clock = std::chrono::steady_clock;

  void keep_talking();
  void erase_bar();
  void draw();

  const bool terminal_;
  const std::chrono::milliseconds longest_silence_;
  const Clock::time_point began_ = Clock::now();
  Clock::time_point written_ = began_;
  Activity activity_;
  bool bar_shown_ = false;
  bool closing_ = false;
  std::mutex mutex_;
  std::condition_variable closed_;
  std::thread talker_;
};

}  // namespace sortcert::runtime
