#include "solver/cli/progress.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "solver/cli/console.hpp"

namespace sortcert::cli {
namespace {

constexpr const char* kClearLine = "\r\x1b[K";

std::string rate(const Progress& p) {
  return p.seconds > 0 ? as_count(static_cast<double>(p.done - p.earlier) / p.seconds) : "-";
}
std::string memory(const Progress& p) { return as_bytes(static_cast<double>(p.memory)); }
std::string time_left(const Progress& p) { return p.seconds_left < 0 ? "-" : as_duration(p.seconds_left); }

struct Column {
  const char* heading;
  int width;
  std::string (*value)(const Progress&);
};

constexpr auto kColumns = std::to_array<Column>({
    {"C", 3, [](const Progress& p) { return std::to_string(p.budget); }},
    {"phase", 8, [](const Progress& p) { return p.phase; }},
    {"level", 5, [](const Progress& p) { return std::to_string(p.level); }},
    {"posets", 7, [](const Progress& p) { return as_count(static_cast<double>(p.done)); }},
    {"found", 7, [](const Progress& p) { return as_count(static_cast<double>(p.found)); }},
    {"per s", 7, rate},
    {"time", 11, [](const Progress& p) { return as_duration(p.seconds); }},
    {"memory", 9, memory},
    {"left", 11, time_left},
});

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

bool is_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

std::string progress_heading() {
  std::string line = "c";
  for (const Column& column : kColumns) line += fmt::format(" {:>{}}", column.heading, column.width);
  return line;
}

std::string progress_row(const Progress& progress) {
  std::string line = "c";
  for (const Column& column : kColumns) line += fmt::format(" {:>{}}", column.value(progress), column.width);
  return line;
}

std::string progress_bar(const Progress& progress, std::size_t width) {
  constexpr std::uint64_t kCells = 16;
  const std::uint64_t percent =
      progress.total == 0 ? 0 : 100 * std::min(progress.done, progress.total) / progress.total;
  std::string line = fmt::format("{} {} [{:<{}}] {:>3}%", progress.phase, progress.level,
                                 std::string(percent * kCells / 100, '#'), kCells, percent);
  if (progress.seconds_left >= 0) line += fmt::format("  {} left", time_left(progress));
  line += fmt::format("  {}/s  {}", rate(progress), memory(progress));
  return line.substr(0, width - 1);
}

ProgressDisplay::ProgressDisplay() : terminal_(is_terminal()) {}

ProgressDisplay::~ProgressDisplay() {
  if (bar_shown_) std::fputs(kClearLine, stderr);
}

// A search that has run for hours should outlive the reader of its progress, so a failed write is ignored.
void ProgressDisplay::operator()(const Progress& progress) {
  std::string text = bar_shown_ ? kClearLine : "";
  if (progress.finished) {
    if (!heading_shown_) text += progress_heading() + "\n";
    heading_shown_ = true;
    text += progress_row(progress) + "\n";
  }
  bar_shown_ = terminal_ && !progress.finished;
  if (bar_shown_) text += progress_bar(progress, terminal_width());
  std::fputs(text.c_str(), stderr);
}

}  // namespace sortcert::cli
