#include "solver/cli/console.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "format/replace.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::cli {
namespace {

// Three digits, in the largest unit that leaves them below 1000.
std::string scaled(double value, double step, const std::array<const char*, 6>& units) {
  std::size_t unit = 0;
  for (; value >= 999.5 && unit + 1 < units.size(); ++unit) value /= step;
  if (value >= 999.5) return fmt::format("{:.1e}{}", value, units[unit]);
  const int decimals = unit == 0 || value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2;
  return fmt::format("{:.{}f}{}", value, decimals, units[unit]);
}

}  // namespace

void Console::print(const std::string& text) const {
  if (stream_ == nullptr) return;
  const bool written = std::fwrite(text.data(), 1, text.size(), stream_) == text.size() && std::fflush(stream_) == 0;
  format::require_io(written, "write", stream_ == stdout ? "standard output" : "standard error");
}

void Console::comment(const std::string& line) const {
  if (!quiet_) print(fmt::format("c {}\n", explain::printable(line)));
}

void complain(const std::string& message) {
  std::fputs(("sortcert: " + explain::printable(message) + "\n").c_str(), stderr);
}

std::string as_duration(double seconds) {
  constexpr double kDay = 86400;
  if (seconds < 59.95) return fmt::format("{:.{}f} s", seconds, seconds < 9.995 ? 2 : 1);
  if (seconds >= 730 * kDay) return fmt::format("{:.3g} years", seconds / (365.25 * kDay));
  if (seconds >= 2 * kDay) return fmt::format("{:.3g} days", seconds / kDay);
  const long whole = std::lround(seconds);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

std::string as_bytes(double bytes) { return scaled(bytes, 1024, {" B", " KiB", " MiB", " GiB", " TiB", " PiB"}); }

std::string as_count(double count) { return scaled(count, 1000, {"", " k", " M", " G", " T", " P"}); }

}  // namespace sortcert::cli
