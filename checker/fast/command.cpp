// The command line of sortcheck.
#include <CLI/CLI.hpp>
#include <csignal>
#include <fstream>
#include <regex>
#include <thread>

#include "checker/fast/check.hpp"
#include "checker/fast/expectation.hpp"
#include "checker/fast/identity.hpp"
#include "checker/fast/report.hpp"
#include "runtime/files.hpp"

namespace sortcert::checker {

static std::atomic<int> caught_signal = 0;

// Three quarters of the machine's memory, or of the limit of an enclosing control group (version 2 or 1).
static std::uint64_t default_memory() {
  std::uint64_t least = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE), limit = 0;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    for (std::string group = line.substr(line.rfind(':') + 1) + "/"; group.starts_with('/');) {
      group.resize(group.rfind('/'));
      for (const auto& file : {group + "/memory.max", "/memory" + group + "/memory.limit_in_bytes"}) {
        if (std::ifstream("/sys/fs/cgroup" + file) >> limit) least = std::min(least, limit);
      }
    }
  }
  return least / 4 * 3;
}

static std::uint64_t parse_size(const std::string& text) {
  const std::regex form(R"((\d{1,15}(?:\.\d{1,9})?) ?(?:([KMGT])I?)?B?)", std::regex::icase);
  std::smatch match;
  const bool read = text.size() < 100 && std::regex_match(text, match, form);
  const auto unit = read && match[2].matched ? std::string("KMGT").find(*match[2].first & ~0x20) + 1 : 0;
  const double bytes = read ? std::ldexp(std::stod(match[1]), 10 * static_cast<int>(unit)) : 0;
  if (bytes < 1 || bytes > 0x1p60) throw CLI::ValidationError("--memory", "'" + text + "' is not like 512M or 1.5G");
  return static_cast<std::uint64_t>(bytes);
}

// Returns the last of standard output, or throws.
static std::string answer(int argc, const char* const* argv, const ExchangeFactory& make, Options& options,
                          Report& report) {
  options.threads = static_cast<int>(std::clamp(std::thread::hardware_concurrency(), 1U, 1024U));
  report.version = identity();
  std::string path, expect, only, size;
  CLI::App app("Checks a certificate for the least number of comparisons that sorts a poset.", "sortcheck");
  app.set_version_flag("--version", report.version);
  app.add_option("FILE", path, "The certificate; - is standard input")->required();
  app.add_option("--expect", expect, "Reject unless the result implies this statement")->type_name("STATEMENT");
  app.add_option("--only", only, "Check and state one bound alone")->check(CLI::IsMember({"upper", "lower"}));
  app.add_option("--threads", options.threads, "Default: one to a processor")->check(CLI::Range(1, 1024));
  app.add_option("--memory", size, "Budget, such as 512M or 1.5G; default: 3/4 of what the machine allows");
  app.add_option("--work-dir", options.work_dir, "Spill and save here, and resume from here")->type_name("DIR");
  app.add_option("--save-every", options.save_every, "Seconds (default: 120)")->check(CLI::Range(0, 86400));
  app.add_flag("--json", report.json, "Print one JSON object in place of the lines");
  app.add_flag("--quiet", report.quiet, "Show no progress");
  app.footer(
      "Examples:\n  sortcheck s13.cert\n  sortcheck s16.cert --expect 'S(16) = 46' --memory 8G --work-dir s16.work\n\n"
      "Exit status:\n  0  the proof holds\n  1  it is wrong, or not of the expected statement\n  2  wrong call\n"
      "  3  an input is missing, malformed or past a limit\n  4  out of memory or disk, or a write failed");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success&) {
    return app.count("--version") > 0 ? report.version + "\n" : app.help();
  }
  const auto expected = app.count("--expect") > 0 ? std::optional(Expectation(expect)) : std::nullopt;
  options.memory = app.count("--memory") > 0 ? parse_size(size) : default_memory();
  format::File file = format::read(path);
  report.name(file);
  if (!only.empty()) keep_only(only, file.certificate);
  if (only == "upper") options.work_dir.clear();  // what is saved there belongs to the refutation
  report.begin(file);
  // check() proves the claim or nothing, so a wrong expectation need not wait for it.
  const Statement claim = check_statement(file.certificate);
  if (expected) expected->require_of(claim, check_start(file.certificate.start));

  std::unique_ptr<Exchange> exchange;
  options.stop = [] { return caught_signal != 0; };
  options.progress = [&](auto& s, auto done, auto all) { report.progress(s.target, done, all, *exchange->memory()); };
  exchange = make(file, options);
  report.resumed = exchange->resumed();
  if (report.resumed) report.comment("resumed: this check trusts what an earlier run saved in the work directory");
  const Statement proved = check(file.certificate, *exchange, [&](int r, const Tally& tally, auto lemmas) {
    // Before the first level ends there is nothing to save, and a signal may as well kill at once.
    for (const int number : {SIGINT, SIGTERM}) std::signal(number, [](int caught) { caught_signal = caught; });
    report.level(r, tally, lemmas);
  });
  return report.end("VERIFIED", proved.text());
}

int run(int argc, const char* const* argv, const ExchangeFactory& make_exchange) {
  for (const int number : {SIGPIPE, SIGXFSZ}) std::signal(number, SIG_IGN);  // so that a failed write gives a status
  // Memory can also run out where no exception may pass.
  std::set_terminate([] { std::fputs("sortcheck: out of memory, or an internal fault\n", stderr), std::_Exit(4); });
  Options options;
  Report report;
  auto status = Status::kResources;
  try {
    const std::string last = answer(argc, argv, make_exchange, options, report);
    const bool written = std::ferror(stdout) == 0 && std::fputs(last.c_str(), stdout) >= 0 && std::fflush(stdout) == 0;
    runtime::require_io(written, "write", "standard output");
    return 0;
  } catch (const Stopped&) {
    report.fail(options.work_dir.empty() ? "stopped; only a check with --work-dir can be resumed"
                                         : "stopped; the same command resumes from " + options.work_dir);
    std::signal(caught_signal, SIG_DFL), std::raise(caught_signal);
  } catch (const CLI::Error& error) {
    status = Status::kUsage, report.fail(error.what() + std::string(" (see sortcheck --help)"));
  } catch (const Error& error) {
    status = error.status, report.fail(error.what());
  } catch (const std::bad_alloc&) {
    report.fail(fmt::format("out of memory, with a budget of {}M{}", options.memory >> 20, report.needs));
  } catch (const std::exception& error) {
    report.fail(error.what());
  }
  std::fputs(report.end(status == Status::kRejected ? "REJECTED" : "", "").c_str(), stdout);
  return static_cast<int>(status);
}

}  // namespace sortcert::checker
