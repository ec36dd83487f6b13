#include "checker/arguments.hpp"

#include <CLI/CLI.hpp>
#include <thread>

#include "checker/memory.hpp"
#include "format/error.hpp"

namespace sortcert::checker {

Arguments parse_arguments(int argc, const char* const* argv, const std::string& version) {
  Arguments out;
  out.threads = static_cast<int>(std::clamp(std::thread::hardware_concurrency(), 1U, 1024U));
  out.memory = default_memory();
  CLI::App app("Checks a certificate for the least number of comparisons that sorts a poset.", "sortcheck");
  app.set_version_flag("--version", version);
  app.add_option("FILE", out.file, "The certificate; - is standard input")->required();
  app.add_option("--expect", out.expect, "Reject unless the result implies this statement")->type_name("STATEMENT");
  app.add_option("--threads", out.threads, "Threads to use (default: one to a processor)")->check(CLI::Range(1, 1024));
  app.add_option("--memory", out.memory, "Memory budget, such as 512M or 20G (default: 3/4 of what the machine allows)")
      ->type_name("SIZE")
      ->transform(CLI::AsSizeValue(false).description(""))
      ->check(CLI::Range(std::uint64_t{1}, std::uint64_t{1} << 60).description(""));
  app.add_option("--work-dir", out.work_dir, "Spill and save here; the same command resumes from here")
      ->type_name("DIR");
  app.add_option("--save-every", out.save_every, "Seconds between saves within a level (default: 120)")
      ->type_name("SECONDS")
      ->check(CLI::Range(0, 86400).description(""));
  app.add_flag("--json", out.json, "Print one JSON object in place of the lines");
  app.add_flag("--quiet", out.quiet, "Show no progress");
  app.footer(
      "Examples:\n  sortcheck s13.cert\n  sortcheck s16.cert --expect 'S(16) = 46' --memory 8G --work-dir s16.work\n\n"
      "Exit status:\n  0  the proof holds\n  1  it is wrong, or not of the expected statement\n  2  wrong call\n"
      "  3  an input is missing, malformed or past a limit\n  4  out of memory or disk, or a write failed");
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion&) {
    out.help = version + "\n";
  } catch (const CLI::CallForHelp&) {
    out.help = app.help();
  } catch (const CLI::ParseError& error) {
    throw format::Error(format::Status::kUsage, error.what() + std::string(" (see sortcheck --help)"));
  }
  return out;
}

}  // namespace sortcert::checker
