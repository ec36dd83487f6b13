#include "solver/cli/arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <sstream>

#include "format/error.hpp"
#include "runtime/units.hpp"

namespace sortcert::cli {

void usage_error(const std::string& message) { throw Error(Status::kUsage, message); }

// CLI11 would read 010 as eight.
std::uint64_t whole_number(const std::string& name, const std::string& text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t value = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (fault != std::errc() || end != text.data() + text.size() || value < least || value > most) {
    usage_error(fmt::format("{} must be a whole number from {} to {}, not '{}'", name, least, most, text));
  }
  return value;
}

Argument Argument::required() const { return Argument(option_->required()); }
Argument Argument::needs(Argument other) const { return Argument(option_->needs(other.option_)); }
Argument Argument::excludes(Argument other) const { return Argument(option_->excludes(other.option_)); }

Argument Arguments::flag(Text name, Text help, bool& target) { return Argument(app_.add_flag(name, target, help)); }

Argument Arguments::value(Text name, Text placeholder, Text help, const std::function<void(Text)>& take) {
  return Argument(app_.add_option_function<std::string>(name, take, help)->type_name(placeholder));
}

Argument Arguments::values(Text name, Text placeholder, Text help, int count,
                           const std::function<void(const std::vector<std::string>&)>& take) {
  CLI::Option* option = app_.add_option_function<std::vector<std::string>>(name, take, help)->type_name(placeholder);
  if (count != kAnyNumber) option->expected(count);
  // An option with any number of values is repeated for each, and so swallows no positional argument.
  if (option->nonpositional()) option->allow_extra_args(false);
  return Argument(option);
}

Argument Arguments::size(Text name, Text help, std::uint64_t& bytes) {
  return value(name, "SIZE", help, [&bytes, name](Text word) { bytes = runtime::parse_size(name, word); });
}

int Arguments::place_of(Text name, Text words, Text word) {
  std::istringstream choices(words);
  std::string choice;
  for (int place = 0; std::getline(choices, choice, '|'); ++place) {
    if (choice == word) return place;
  }
  usage_error(fmt::format("{} must be one of {}, not '{}'", name, words, word));
}

}  // namespace sortcert::cli
