#include "solver/cli/progress.hpp"

#include <fmt/format.h>

#include <array>

#include "runtime/units.hpp"

namespace sortcert::cli {
namespace {

using runtime::as_bytes;
using runtime::as_count;
using runtime::as_duration;

std::string phase(const Progress& p) {
  constexpr std::array kNames{"sample", "backward", "forward", "repair", "tree", "strategy", "known", "guided"};
  return kNames.at(static_cast<std::size_t>(p.phase));
}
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
    {"phase", 8, phase},
    {"level", 5, [](const Progress& p) { return std::to_string(p.level); }},
    {"posets", 7, [](const Progress& p) { return as_count(static_cast<double>(p.done)); }},
    {"found", 7, [](const Progress& p) { return as_count(static_cast<double>(p.found)); }},
    {"per s", 7, rate},
    {"time", 11, [](const Progress& p) { return as_duration(p.seconds); }},
    {"memory", 9, memory},
    {"left", 11, time_left},
});

}  // namespace

std::string progress_heading() {
  std::string line = "c";
  for (const Column& column : kColumns) line += fmt::format(" {:>{}}", column.heading, column.width);
  return line;
}

std::string progress_row(const Progress& progress) {
  std::string line = "c";
  for (const Column& column : kColumns) line += fmt::format(" {:>{}}", column.value(progress), column.width);
  return progress.detail.empty() ? line : line + "  " + progress.detail;
}

runtime::Activity progress_activity(const Progress& progress) {
  runtime::Activity activity{.step = fmt::format("{} {}", phase(progress), progress.level)};
  if (progress.total != 0) activity.done = static_cast<double>(progress.done) / static_cast<double>(progress.total);
  if (progress.seconds_left >= 0) activity.figures = fmt::format("{} left  ", time_left(progress));
  activity.figures +=
      fmt::format("{}  {}", progress.detail.empty() ? rate(progress) + "/s" : progress.detail, memory(progress));
  return activity;
}

void ProgressTable::operator()(const Progress& progress) {
  display.show(progress_activity(progress));
  if (!progress.finished) return;
  if (!heading_shown_) display.print(progress_heading());
  heading_shown_ = true;
  display.print(progress_row(progress));
}

}  // namespace sortcert::cli
