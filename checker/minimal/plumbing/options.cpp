// Reads the command line and the statement of --expect.
#include "options.hpp"

#include <getopt.h>
#include <sched.h>

#include <regex>

#include "../key.hpp"
#include "version.hpp"

namespace {

constexpr int kMostThreads = 1024;
constexpr std::size_t kLongestMatch = 200;  // std::regex needs stack for each character.
constexpr const char* kHelp =
    R"(Checks a certificate for the least number of comparisons that sorts a poset.
Usage: sortcheck-min FILE [OPTIONS]      FILE may be -, for standard input

  --expect STATEMENT   Reject unless the result implies this, such as 'S(13) = 34'
  --only upper|lower   Check and state that bound alone
  --threads T          1 to 1024; default: one to a processor
  --work-dir DIR       Save finished sets there, and resume from there
  -q, --quiet          Show no progress
  -h, --help, --version

Exit status: 0 the proof holds, 1 it is wrong or not of the expected statement, 2 usage error,
3 an input is missing, malformed or past a limit, 4 out of memory or disk, or a write failed)";

bool matches(const std::string& words, const std::string& pattern, std::smatch& parts) {
  return words.size() <= kLongestMatch && std::regex_match(words, parts, std::regex(pattern));
}

void read_subject(const std::string& words, Expected& expected) {
  std::smatch parts;
  if (matches(words, R"(S\s*\(\s*(P|[1-9]\d?)\s*\))", parts)) {
    expected.subject = text("S(", parts[1], ")");
  } else if (matches(words, R"(M\s*\(\s*([1-9]\d?)\s*,\s*([1-9]\d?)\s*\))", parts)) {
    expected.chains = {std::stoi(parts[1]), std::stoi(parts[2])};
  } else {
    fail(kWrongCall, "the subject of --expect must be S(n), S(P) or M(a,b)");
  }
}

Expected read_expected(const std::string& words) {
  const std::string number = R"(\s*(0|[1-9]\d{0,8})\s*)";
  const std::string subject = R"(\s*([SM][^)]*\))\s*)";
  Expected expected;
  std::smatch parts;
  if (matches(words, subject + "(=|<=|<|>=|>)" + number, parts)) {
    read_subject(parts[1], expected);
    const std::string relation = parts[2];
    const int value = std::stoi(parts[3]);
    if (relation == "=" || relation == ">=") expected.least = value;
    if (relation == "=" || relation == "<=") expected.most = value;
    if (relation == ">") expected.least = value + 1;
    if (relation == "<") expected.most = value - 1;
  } else if (matches(words, number + "(<=|<)" + subject + "(<=|<)" + number, parts)) {
    read_subject(parts[3], expected);
    expected.least = std::stoi(parts[1]) + (parts[2] == "<" ? 1 : 0);
    expected.most = std::stoi(parts[5]) - (parts[4] == "<" ? 1 : 0);
  } else {
    fail(kWrongCall, "--expect takes a statement such as 'S(13) = 34' or '99 <= S(28) <= 101'");
  }
  return expected;
}

int read_threads(const std::string& words) {
  std::smatch parts;
  if (!matches(words, R"([1-9]\d{0,3})", parts) || std::stoi(words) > kMostThreads) {
    fail(kWrongCall, "--threads takes a number from 1 to ", kMostThreads);
  }
  return std::stoi(words);
}

int processors() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

}  // namespace

bool Expected::follows_from(const Poset& start, const Bounds& bounds) const {
  if (chains) {
    const auto [a, b] = *chains;
    if (a + b != start.n || key_of(two_chains(a, b)) != key_of(start)) return false;
  } else if (subject != subject_of(start)) {
    return false;
  }
  if (bounds.lower < least) return false;
  return !most || (bounds.upper && *bounds.upper <= *most);
}

Options read_options(int argc, char** argv) {
  const option known[] = {
      {"expect", required_argument, nullptr, 'e'},  {"only", required_argument, nullptr, 'o'},
      {"threads", required_argument, nullptr, 't'}, {"work-dir", required_argument, nullptr, 'w'},
      {"quiet", no_argument, nullptr, 'q'},         {"help", no_argument, nullptr, 'h'},
      {"version", no_argument, nullptr, 'v'},       {}};
  Options options;
  options.threads.count = processors();
  std::string seen;
  while (true) {
    const int letter = getopt_long(argc, argv, ":hq", known, nullptr);
    if (letter == -1) break;
    if (seen.find(letter) != std::string::npos) fail(kWrongCall, "an option is given twice");
    seen += char(letter);
    switch (letter) {
      case 'e':
        options.expected = read_expected(optarg);
        break;
      case 'o':
        options.only = optarg;
        if (options.only != "upper" && options.only != "lower") {
          fail(kWrongCall, "--only takes upper or lower");
        }
        break;
      case 't':
        options.threads.count = read_threads(optarg);
        break;
      case 'w':
        options.work_dir = optarg;
        if (options.work_dir.empty()) fail(kWrongCall, "--work-dir takes a directory");
        break;
      case 'q':
        options.threads.quiet = true;
        break;
      case 'h':
        options.answer = kHelp;
        return options;
      case 'v':
        options.answer = version_line();
        return options;
      default:
        fail(kWrongCall, "an option is unknown or lacks its value; see --help");
    }
  }
  if (optind != argc - 1) fail(kWrongCall, "name exactly one certificate; see --help");
  options.file = argv[optind];
  return options;
}
