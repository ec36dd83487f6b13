#include "solver/cli/command_line.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <cstring>
#include <sstream>

#include "solver/cli/version.hpp"

namespace sortcert::cli {
namespace {

constexpr std::size_t kHelpColumn = 24;
constexpr std::size_t kHelpWidth = 80;

constexpr const char* kExitStatuses = R"(Exit status:
  0  done, whichever the answer
  1  a tool met a fault in the proof
  2  a usage error, or an output file that may not be replaced
  3  an input is missing, malformed or past a limit
  4  out of memory or disk, or a write failed
  5  no strategy was found, and the start is too large for the exact search)";

// One entry of the help. CLI11's own layout runs past the edge of a terminal, and differs among its versions.
std::string help_entry(const std::string& name, const std::string& description) {
  std::string lines;
  std::string line = "  " + name + " ";
  std::istringstream words(description);
  bool first = true;
  for (std::string word; words >> word; first = false) {
    if (first ? line.size() >= kHelpColumn : line.size() + word.size() >= kHelpWidth) {
      lines += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
      line.clear();
    }
    line = fmt::format("{:<{}} {}", line, kHelpColumn - 1, word);
  }
  return lines + line + "\n";
}

struct HelpLayout : CLI::Formatter {
  std::string make_option(const CLI::Option* option, bool positional) const override {
    const std::string placeholder = option->get_type_name().empty() ? "" : " " + option->get_type_name();
    return help_entry(make_option_name(option, positional) + placeholder, option->get_description());
  }
  std::string make_subcommand(const CLI::App* command) const override {
    return help_entry(command->get_name(), command->get_description());
  }
};

std::string examples_section(const std::vector<std::string>& examples) {
  return fmt::format("Examples:\n  {}", fmt::join(examples, "\n  "));
}

class CommandLine {
 public:
  CommandLine() {
    app_.formatter(layout_);
    app_.set_help_flag("-h,--help", "Print this help");
    app_.set_version_flag("--version", "", "Print the versions of the program, its format and its libraries");
    app_.require_subcommand(0, 1);
    for (const auto& command : commands_) {
      const Command::Description description = command->describe();
      CLI::App* own = app_.add_subcommand(description.name, description.summary);
      own->footer(examples_section(description.examples));
      Arguments arguments(*own);
      command->declare(arguments);
    }
    app_.footer(examples_section({"sortcert prove 13 && sortcheck s13.cert", "sortcert prove --help"}) + "\n\n" +
                kExitStatuses);
  }

  Call parse(int argc, const char* const* argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::CallForHelp&) {
      return {.command = nullptr, .text = app_.help()};
    } catch (const CLI::CallForVersion&) {
      return {.command = nullptr, .text = version_text(CLI11_VERSION)};
    } catch (const CLI::ParseError& error) {
      const auto chosen = app_.get_subcommands();
      if (chosen.empty() && argc > 1 && argv[1][0] != '-') refuse_command(argv[1]);
      const std::string command = chosen.empty() ? "" : chosen[0]->get_name() + " ";
      usage_error(fmt::format("{}; see 'sortcert {}--help'", error.what(), command));
    }
    for (auto& command : commands_) {
      if (app_.got_subcommand(command->describe().name)) return {.command = std::move(command), .text = ""};
    }
    usage_error("give a command, as in 'sortcert prove 13'; see 'sortcert --help'");
  }

  [[nodiscard]] std::string whole_help() const {
    std::string text = fmt::format("Usage: sortcert COMMAND [OPTION...]\n\n{}.\n\nOptions:\n", app_.get_description());
    text += options_of(app_) + "\n*Commands*\n";
    std::vector<std::string> examples;
    for (const auto& command : commands_) {
      const Command::Description description = command->describe();
      text += fmt::format("\nCommand {}:\n  {}.\n\n{}", description.name, description.summary,
                          options_of(*app_.get_subcommand(description.name)));
      examples.insert(examples.end(), description.examples.begin(), description.examples.end());
    }
    return fmt::format("{}\n*Exit status*\n{}\n\nExamples:\n  $ {}\n", text, std::strchr(kExitStatuses, '\n'),
                       fmt::join(examples, "\n  $ "));
  }

 private:
  [[nodiscard]] std::string options_of(const CLI::App& app) const {
    std::string text;
    for (const CLI::Option* option : app.get_options()) text += layout_->make_option(option, option->get_positional());
    return text;
  }

  [[noreturn]] void refuse_command(const std::string& word) const {
    if (word == "check" || word == "verify") {
      usage_error(
          fmt::format("'{}' is no command: checking is a program of its own, as in 'sortcheck s13.cert'", word));
    }
    std::vector<std::string> names;
    for (const auto& command : commands_) names.push_back(command->describe().name);
    usage_error(
        fmt::format("'{}' is no command; the commands are {}; see 'sortcert --help'", word, fmt::join(names, ", ")));
  }

  std::vector<std::unique_ptr<Command>> commands_ = all_commands();
  std::shared_ptr<HelpLayout> layout_ = std::make_shared<HelpLayout>();
  CLI::App app_{"Finds the least number of comparisons that sorts, with a certificate for sortcheck", "sortcert"};
};

}  // namespace

Call parse_command_line(int argc, const char* const* argv) { return CommandLine().parse(argc, argv); }

std::string whole_help() { return CommandLine().whole_help(); }

}  // namespace sortcert::cli
