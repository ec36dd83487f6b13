// How a command declares its arguments. Help, the man page and completion all come from these declarations.
// CLI11 does the parsing; it stays behind this header since it takes many seconds to compile.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace sortcert::cli {

// Throws Error with kUsage.
[[noreturn]] void usage_error(const std::string& message);

// A decimal number within the range, or a usage error that names the argument.
std::uint64_t whole_number(const std::string& name, const std::string& text, std::uint64_t least, std::uint64_t most);

class Argument {
 public:
  explicit Argument(CLI::Option* option) : option_(option) {}
  Argument required() const;
  Argument needs(Argument other) const;
  Argument excludes(Argument other) const;

 private:
  CLI::Option* option_;
};

// A `name` is "--long", "-s,--long" or, for a positional argument, "NAME". Targets must outlive the parsing.
class Arguments {
 public:
  using Text = const std::string&;
  static constexpr int kAnyNumber = -1;

  explicit Arguments(CLI::App& app) : app_(app) {}

  Argument flag(Text name, Text help, bool& target);
  Argument value(Text name, Text placeholder, Text help, const std::function<void(Text)>& take);
  Argument values(Text name, Text placeholder, Text help, int count,
                  const std::function<void(const std::vector<std::string>&)>& take);
  Argument size(Text name, Text help, std::uint64_t& bytes);

  template <class Target>
  Argument path(Text name, Text placeholder, Text help, Target& target) {
    return value(name, placeholder, help, [&target, name](Text word) {
      if (word.empty()) usage_error(name + " needs a path, not an empty word");
      target = word;
    });
  }

  template <class Target, class Number>
  Argument number(Text name, Text placeholder, Text help, Target& target, Number least, Number most) {
    return value(name, placeholder, help,
                 [=, &target](Text word) { target = static_cast<Number>(whole_number(name, word, least, most)); });
  }

  // `words` is "a|b|c", in the order of the enumeration.
  template <class Enum, class Target>
  Argument choice(Text name, Text words, Text help, Target& target) {
    return value(name, words, help,
                 [=, &target](Text word) { target = static_cast<Enum>(place_of(name, words, word)); });
  }

 private:
  static int place_of(Text name, Text words, Text word);

  CLI::App& app_;
};

}  // namespace sortcert::cli
