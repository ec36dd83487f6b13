// The one description of the command line. Help, the man page and the completion script all come from it.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>

#include "format/error.hpp"
#include "solver/cli/manual.hpp"
#include "solver/cli/request.hpp"
#include "solver/cli/version.hpp"

namespace sortcert::cli {
namespace {

using Text = const std::string&;

[[noreturn]] void wrong_call(Text message) { throw format::Error(format::Status::kUsage, message); }

// CLI11 would read 010 as eight.
template <typename Number>
Number whole_number(Text name, Text text, Number least, Number most) {
  Number value{};
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (fault != std::errc() || end != text.data() + text.size() || value < least || value > most) {
    wrong_call(fmt::format("{} must be a whole number from {} to {}, not '{}'", name, least, most, text));
  }
  return value;
}

std::uint64_t memory_size(Text text) {
  double value = 0;
  const char* last = text.data() + text.size();
  const auto [end, fault] = std::from_chars(text.data(), last, value, std::chars_format::fixed);
  const std::string unit = CLI::detail::to_lower(CLI::detail::trim_copy(std::string(end, last)));
  const std::size_t power = unit.empty() ? std::string::npos : std::string_view("kmgt").find(unit[0]);
  const bool scaled =
      power != std::string::npos && (unit.size() == 1 || unit.substr(1) == "b" || unit.substr(1) == "ib");
  if (scaled) value = std::ldexp(value, 10 * static_cast<int>(power + 1));
  if (fault != std::errc() || !(scaled || unit.empty() || unit == "b") || !(value >= 1 && value < 0x1p63)) {
    wrong_call(fmt::format("--memory must be a size such as 512M or 20G, not '{}'", text));
  }
  return static_cast<std::uint64_t>(value);
}

CLI::Option* add_value(CLI::App& app, Text name, Text value, Text help, const std::function<void(Text)>& take) {
  return app.add_option_function<std::string>(name, take, help)->type_name(value);
}

template <typename Target>
CLI::Option* add_path(CLI::App& app, Text name, Text value, Text help, Target& target) {
  return add_value(app, name, value, help, [&target, name](Text path) {
    if (path.empty()) wrong_call(name + " needs a path, not an empty word");
    target = path;
  });
}

template <typename Target, typename Number>
CLI::Option* add_number(CLI::App& app, Text name, Text value, Text help, Target& target, Number least, Number most) {
  return add_value(app, name, value, help,
                   [=, &target](Text text) { target = whole_number<Number>(name, text, least, most); });
}

// `words` is "a|b|c", in the order of the enumeration.
template <typename Enum, typename Target>
CLI::Option* add_choice(CLI::App& app, Text name, Text words, Text help, Target& target) {
  return add_value(app, name, words, help, [=, &target](Text word) {
    const std::vector<std::string> choices = CLI::detail::split(words, '|');
    const auto chosen = std::ranges::find(choices, word);
    if (chosen == choices.end()) wrong_call(fmt::format("{} must be one of {}, not '{}'", name, words, word));
    target = static_cast<Enum>(chosen - choices.begin());
  });
}

void add_start(CLI::App& app, Request& request) {
  add_number(app, "N", "", "Start from N elements, nothing known about them", request.elements, 1, kMaxElements);
  const auto chains = [&request](const std::vector<std::string>& lengths) {
    for (Text length : lengths) request.merge.push_back(whole_number("--merge", length, 1, kMaxElements - 1));
    if (request.merge[0] + request.merge[1] > kMaxElements) {
      wrong_call(fmt::format("--merge: the two chains may have {} elements together at most", kMaxElements));
    }
  };
  app.add_option_function<std::vector<std::string>>("--merge", chains, "Start from two chains of M and N elements")
      ->expected(2)
      ->allow_extra_args(false)
      ->type_name("M N");
  auto* poset = add_path(app, "--poset", "FILE",
                         "Start from the poset in FILE (- is standard input): lines such as "
                         "a < b < c, a CSV or TSV table of pairs, DOT or digraph6",
                         request.poset);
  add_choice<input::Format>(app, "--format", "relations|table|dot|digraph6",
                            "The format of that file (default: from its text and suffix)", request.reading.format)
      ->needs(poset);
  add_number(app, "--header", "LINE",
             "The line of a table's header, or 0 if every row is data (default: from the text)", request.reading.header,
             0, static_cast<int>(input::kMaxBytes))
      ->needs(poset);
}

void add_resources(CLI::App& app, Options& search) {
  add_number(app, "--threads", "T", "Threads (default: one to each processor)", search.threads, 1, kMaxThreads);
  add_value(app, "--memory", "SIZE", "Memory to stay within, such as 512M or 20G (default: from the machine)",
            [&search](Text text) { search.memory = memory_size(text); });
}

CLI::Option* add_search(CLI::App& app, Request& request, Text budget_help) {
  Options& search = request.search;
  add_start(app, request);
  auto* budget = add_number(app, "--comparisons", "C", budget_help, search.comparisons, 0, format::kMaxBudget);
  add_choice<Search>(app, "--search", "bidirectional|forward|backward", "How to search (default: bidirectional)",
                     search.search);
  add_value(app, "--band", "FILL",
            "The least fill of a poset in the backward search, a decimal above 0 and up to 1 "
            "(default: chosen by sampling)",
            [&search](Text fill) { search.band = fill; });
  add_number(app, "--full-layers", "K", "Layers 0 to K hold every sortable poset, whatever its fill",
             search.full_layers, 0, format::kMaxBudget);
  add_resources(app, search);
  add_path(app, "--work-dir", "DIR", "Where levels spill, and where a stopped run resumes from", search.work_dir);
  app.add_flag("--json", request.json, "Print one JSON object, with figures for each level");
  app.add_flag("-q,--quiet", request.quiet, "Print the result alone, and no progress");
  return budget;
}

CLI::App& add_command(CLI::App& app, Request& request, Command command, Text name, Text help, Text examples) {
  CLI::App& added = *app.add_subcommand(name, help)->footer("Examples:\n" + examples);
  return *added.callback([&request, command] { request.command = command; });
}

void add_solving(CLI::App& app, Request& request) {
  CLI::App& prove = add_command(app, request, Command::kProve, "prove",
                                "Find the least number of comparisons that sorts, and write a certificate",
                                "  sortcert prove 13\n"
                                "  sortcert prove 12 --comparisons 29 -o - | sortcheck -\n"
                                "  sortcert prove --merge 5 9\n"
                                "  echo 'a < b < c; d < b; e' | sortcert prove --poset -\n"
                                "  sortcert prove 16 --memory 16G --work-dir s16.work");
  auto* budget = add_search(prove, request, "Try this budget alone: a refutation or a strategy, whichever holds");
  prove.add_flag("--both-bounds", request.search.both_bounds, "Add the other bound, from counting or merge insertion")
      ->needs(budget);
  add_path(prove, "-o,--output", "FILE",
           "The certificate; - is standard output (default: sN.cert, merge-M-N.cert, or "
           "the poset file's name with .cert)",
           request.output);
  prove.add_flag("--force", request.force, "Replace FILE even if it is not a certificate");

  CLI::App& estimate = add_command(app, request, Command::kEstimate, "estimate",
                                   "Predict time, memory, disk and certificate size from a sample of the search",
                                   "  sortcert estimate 16\n"
                                   "  sortcert estimate 17 --band 0.8 --threads 64 --json");
  add_search(estimate, request, "The budget (default: the counting bound)");
}

void add_explaining(CLI::App& app, Request& request) {
  const auto tool = [&](Command command, Text name, Text help, Text examples) -> CLI::App& {
    CLI::App& added = add_command(app, request, command, name, help, examples);
    add_path(added, "FILE", "", "A certificate", request.certificate)->required();
    return added;
  };
  CLI::App& inspect = tool(Command::kInspect, "inspect", "Show what a certificate claims, and what a check will take",
                           "  sortcert inspect s13.cert\n"
                           "  sortcert inspect s13.cert --dot 7 | dot -Tsvg > node.svg");
  auto* json = inspect.add_flag("--json", request.inspect.json, "Print one JSON object");
  auto* dot = add_number(inspect, "--dot", "NODE", "Print a node's Hasse diagram as DOT; the root is 0",
                         request.inspect.dot, std::uint64_t{0}, UINT64_MAX)
                  ->excludes(json);
  add_choice<explain::Side>(inspect, "--tree", "refutation|strategy",
                            "The tree of that node (default: the refutation, if there is one)", request.inspect.tree)
      ->needs(dot);

  CLI::App& report = tool(Command::kReport, "report", "Write one HTML page that explains a certificate",
                          "  sortcert report s13.cert -o s13.html");
  add_path(report, "-o,--output", "FILE", "The page; - is standard output (default: the certificate's name with .html)",
           request.report.output);
  report.add_flag("--force", request.report.force, "Replace that file even if it is not a report");
  add_number(report, "--nodes", "K",
             fmt::format("Nodes to show from the top of each tree (default: {})", request.report.nodes),
             request.report.nodes, 1, explain::kMaxReportNodes);

  CLI::App& play =
      tool(Command::kPlay, "play", "Play against a certificate's adversary, or let its strategy sort your items",
           "  sortcert play s12.cert\n"
           "  sortcert play s05.cert tea coffee cocoa juice water");
  play.add_option("ITEM", request.play.items, "Your items, one to an element; implies --sort")->type_name("");
  play.add_flag("--sort", request.play.sort, "The strategy asks, and you answer");
  add_resources(play, request.play.search);
  play.add_flag("-q,--quiet", request.quiet, "No progress while the adversary derives its layers");

  CLI::App& archive =
      tool(Command::kArchive, "archive", "Bundle a certificate with the checker's sources and a script that checks it",
           "  sortcheck s13.cert > s13.log && sortcert archive s13.cert --log s13.log");
  add_path(archive, "-o,--output", "FILE", "The bundle (default: the certificate's name with .tar)",
           request.archive.output);
  archive.add_flag("--force", request.archive.force, "Replace that file even if it is not a bundle");
  add_path(archive, "--log", "FILE", "The output of sortcheck on this certificate, to include", request.archive.log);
}

Page page_of(const CLI::App& app) {
  Page page{app.get_name(), app.get_description(), app.get_footer(), {}, {}};
  for (const CLI::Option* option : app.get_options()) {
    Page::Entry entry{{}, option->get_type_name(), option->get_description(), option->get_required()};
    for (Text name : option->get_snames()) entry.flags.push_back("-" + name);
    for (Text name : option->get_lnames()) entry.flags.push_back("--" + name);
    if (entry.flags.empty()) entry.value = option->get_name() + (option->get_expected_max() > 1 ? "..." : "");
    page.entries.push_back(entry);
  }
  for (const CLI::App* command : app.get_subcommands({})) page.commands.push_back(page_of(*command));
  return page;
}

// CLI11's own layout runs past the edge of a terminal.
struct Layout : CLI::Formatter {
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_type_name().empty() ? "" : " " + option->get_type_name();
  }
  std::string make_option_desc(const CLI::Option* option) const override { return wrapped(option->get_description()); }
  std::string make_subcommand(const CLI::App* command) const override {
    std::ostringstream out;
    CLI::detail::format_help(out, command->get_name(), wrapped(command->get_description()), get_column_width());
    return out.str();
  }

  [[nodiscard]] std::string wrapped(Text text) const {
    std::string lines;
    for (Text word : CLI::detail::split(text, ' ')) {
      const std::size_t used = lines.size() - (lines.rfind('\n') + 1);
      if (!lines.empty()) lines += get_column_width() + used + word.size() < 80 ? ' ' : '\n';
      lines += word;
    }
    return lines;
  }
};

void check_search(const Request& request) {
  validate(request.search);
  const int starts = (request.elements ? 1 : 0) + (request.merge.empty() ? 0 : 1) + (request.poset ? 1 : 0);
  if (starts != 1) wrong_call("give one start: N, --merge M N or --poset FILE, as in 'sortcert prove 13'");
  if (request.reading.header && request.reading.format.value_or(input::Format::kTable) != input::Format::kTable) {
    wrong_call("--header is for --format table");
  }
}

}  // namespace

Request parse_arguments(int argc, const char* const* argv) {
  Request request;
  CLI::App app("Finds the least number of comparisons that sorts, with a certificate for sortcheck", "sortcert");
  app.formatter(std::make_shared<Layout>())->get_formatter()->column_width(24);
  app.set_help_flag("-h,--help", "Print this help");
  app.set_version_flag("--version", "", "Print the versions of the program, its format and its libraries");
  app.require_subcommand(0, 1);
  add_solving(app, request);
  add_explaining(app, request);
  const CLI::App* manual =
      app.add_subcommand("manual", "Print the man page")->footer("Examples:\n  sortcert manual | man -l -");
  const CLI::App* completion = app.add_subcommand("completion", "Print a completion script for bash")
                                   ->footer("Examples:\n  source <(sortcert completion)");
  app.footer("Examples:\n  sortcert prove 13 && sortcheck s13.cert\n  sortcert prove --help");
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    request.text = app.help();
  } catch (const CLI::CallForVersion&) {
    request.text = version_text(CLI11_VERSION);
  } catch (const CLI::ParseError& error) {
    const auto commands = app.get_subcommands();
    if (commands.empty() && argc > 1 && argv[1][0] != '-') {
      wrong_call(fmt::format("'{}' is no command; see 'sortcert --help'", argv[1]));
    }
    wrong_call(fmt::format("{}; see 'sortcert {}--help'", error.what(),
                           commands.empty() ? "" : commands[0]->get_name() + " "));
  }
  if (!request.text.empty()) {
    request.command = Command::kPrint;
    return request;
  }
  if (app.get_subcommands().empty()) wrong_call("give a command, as in 'sortcert prove 13'; see 'sortcert --help'");
  if (manual->parsed()) request.text = man_page(page_of(app));
  if (completion->parsed()) request.text = bash_completion(page_of(app));
  if (request.command == Command::kProve || request.command == Command::kEstimate) check_search(request);
  return request;
}

}  // namespace sortcert::cli
