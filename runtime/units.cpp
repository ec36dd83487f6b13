#include "runtime/units.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <array>
#include <charconv>
#include <cmath>

#include "format/error.hpp"

namespace sortcert::runtime {
namespace {

// Three digits, in the largest unit that leaves them below 1000.
std::string scaled(double value, double step, const std::array<const char*, 6>& units) {
  std::size_t unit = 0;
  for (; value >= 999.5 && unit + 1 < units.size(); ++unit) value /= step;
  if (value >= 999.5) return fmt::format("{:.1e}{}", value, units[unit]);
  const int decimals = unit == 0 || value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2;
  return fmt::format("{:.{}f}{}", value, decimals, units[unit]);
}

// A decimal number and a unit; 0 if the text is not that. CLI11 knows the units, but gives only whole multiples
// exactly.
double quantity(const std::string& text, const CLI::Validator& units) {
  double number = 0;
  const char* last = text.data() + text.size();
  const auto [unit, fault] = std::from_chars(text.data(), last, number, std::chars_format::fixed);
  std::string factor = "1 " + std::string(unit, last);
  try {
    return fault == std::errc() && units(factor).empty() ? number * std::stod(factor) : 0;
  } catch (const CLI::ValidationError&) {
    return 0;
  }
}

}  // namespace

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

std::string mebibytes(std::uint64_t bytes) {
  return fmt::format("{}M", (bytes >> 20) + (bytes % (1 << 20) == 0 ? 0 : 1));
}

std::uint64_t parse_size(const std::string& option, const std::string& text) {
  const double bytes = quantity(text, CLI::AsSizeValue(/*kb_is_1000=*/false));
  if (bytes >= 1 && bytes < 0x1p63) return static_cast<std::uint64_t>(bytes);
  throw Error(Status::kUsage, fmt::format("{} must be a size such as 512M or 20G, not '{}'", option, text));
}

double parse_duration(const std::string& option, const std::string& text) {
  constexpr double kLongest = 1e9;
  const std::map<std::string, int> units = {{"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}};
  const double seconds = quantity(text, CLI::AsNumberWithUnit(units));
  if (seconds > 0 && seconds <= kLongest) return seconds;
  throw Error(Status::kUsage, fmt::format("{} must be a time such as 90s, 5m or 2h, not '{}'", option, text));
}

}  // namespace sortcert::runtime
