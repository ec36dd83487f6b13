#include "runtime/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "runtime/units.hpp"

namespace sortcert::runtime {
namespace {

constexpr const char* kClearLine = "\r\x1b[K";
constexpr int kBarCells = 16;
constexpr std::chrono::milliseconds kRedrawEvery{200};

std::size_t terminal_width() {
  constexpr std::size_t kUsualWidth = 80;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : kUsualWidth;
}

bool is_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

std::string Activity::text() const {
  std::string line = step;
  if (done) {
    const int percent = static_cast<int>(100 * std::clamp(*done, 0.0, 1.0));
    line += fmt::format(" [{:<{}}] {:>3}%", std::string(percent * kBarCells / 100, '#'), kBarCells, percent);
  }
  return figures.empty() ? line : line + "  " + figures;
}

ProgressDisplay::ProgressDisplay(Activity first, std::chrono::milliseconds longest_silence)
    : terminal_(is_terminal()),
      longest_silence_(longest_silence),
      activity_(std::move(first)),
      talker_(&ProgressDisplay::keep_talking, this) {}

ProgressDisplay::~ProgressDisplay() {
  {
    const auto lock = make_way();
    closing_ = true;
  }
  closed_.notify_one();
  talker_.join();
}

void ProgressDisplay::show(Activity activity) {
  const std::lock_guard lock(mutex_);
  activity_ = std::move(activity);
}

void ProgressDisplay::print(const std::string& line) {
  const auto lock = make_way();
  std::fputs((line + "\n").c_str(), stderr);
  written_ = Clock::now();
}

std::unique_lock<std::mutex> ProgressDisplay::make_way() {
  std::unique_lock lock(mutex_);
  erase_bar();
  return lock;
}

void ProgressDisplay::keep_talking() {
  std::unique_lock lock(mutex_);
  while (!closed_.wait_for(lock, kRedrawEvery, [&] { return closing_; })) {
    if (terminal_ || Clock::now() - written_ >= longest_silence_) draw();
  }
}

void ProgressDisplay::erase_bar() {
  if (bar_shown_) std::fputs(kClearLine, stderr);
  bar_shown_ = false;
}

void ProgressDisplay::draw() {
  written_ = Clock::now();
  const std::string elapsed = as_duration(std::chrono::duration<double>(written_ - began_).count());
  const std::string line = fmt::format("{}  ({} so far)", activity_.text(), elapsed);
  // A bar that wrapped could not be erased.
  const std::string shown = terminal_ ? kClearLine + line.substr(0, terminal_width() - 1) : "c " + line + "\n";
  std::fputs(shown.c_str(), stderr);
  bar_shown_ = terminal_;
}

}  // namespace sortcert::runtime
