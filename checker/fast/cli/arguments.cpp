#include "checker/fast/cli/arguments.hpp"

#include <CLI/CLI.hpp>

#include "checker/fast/identity.hpp"
#include "runtime/units.hpp"

namespace sortcert::checker {
namespace {

constexpr int kMostThreads = 1024;
constexpr int kSecondsInDay = 86400;

constexpr const char* kFooter = R"(Examples:
  sortcheck s13.cert
  sortcheck s16.cert --expect 'S(16) = 46' --memory 8G --work-dir s16.work

Exit status:
  0  the proof holds
  1  it is wrong, or not of the expected statement
  2  usage error
  3  an input is missing, malformed or past a limit
  4  out of memory or disk, or a write failed)";

[[noreturn]] void usage_error(const std::string& cause) {
  throw Error(Status::kUsage, cause + " (see sortcheck --help)");
}

}  // namespace

std::optional<std::string> Arguments::parse(std::vector<std::string> words, const runtime::Ranks& ranks) {
  std::string statement;
  std::string bound;
  std::string size;
  options.threads = std::min(ranks.default_threads(), kMostThreads);

  CLI::App app("Checks a certificate for the least number of comparisons that sorts a poset.", kProgram);
  app.set_version_flag("--version", identity());
  app.add_option("FILE", path, "The certificate; - is standard input")->required();
  app.add_option("--expect", statement, "Reject unless the result implies this statement")->type_name("STATEMENT");
  app.add_option("--only", bound, "Check and state one bound alone")->check(CLI::IsMember({"upper", "lower"}));
  app.add_option("--threads", options.threads, "Default: all processors")->check(CLI::Range(1, kMostThreads));
  app.add_option("--memory", size, "Budget, such as 512M or 1.5G; default: 3/4 of what the machine allows");
  app.add_option("--work-dir", options.work_dir, "Spill and save here, and resume from here")->type_name("DIR");
  app.add_option("--save-every", options.save_every, "Seconds (default: 120)")->check(CLI::Range(0, kSecondsInDay));
  app.add_flag("--json", json, "Print one JSON object in place of the lines");
  app.add_flag("-q,--quiet", quiet, "Show no progress");
  app.footer(kFooter);
  if (words.size() > 1 && words[0] == "prove" && !words[1].starts_with('-')) {
    usage_error("proofs are made by the other program: sortcert prove");
  }
  try {
    std::ranges::reverse(words);  // as CLI11 takes them
    app.parse(words);
  } catch (const CLI::CallForVersion&) {
    return identity() + "\n";
  } catch (const CLI::Success&) {
    return app.help();
  } catch (const CLI::Error& error) {
    usage_error(error.what());
  }

  if (app.count("--work-dir") > 0 && options.work_dir.empty()) usage_error("--work-dir: the name is empty");
  if (app.count("--expect") > 0) expected.emplace(statement);
  if (app.count("--only") > 0) only = bound == "upper" ? Bound::kUpper : Bound::kLower;
  options.memory = app.count("--memory") > 0 ? runtime::parse_size("--memory", size) : ranks.default_memory();
  return std::nullopt;
}

}  // namespace sortcert::checker
