#include "solver/cli/manual.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "solver/cli/version.hpp"

namespace sortcert::cli {
namespace {

constexpr const char* kManEnd = R"(.SH EXIT STATUS
.TP
0
Done.
.TP
1
An explaining tool met a fault in the proof.
.TP
2
A wrong call.
.TP
3
An input is missing, malformed, past a limit or of an unknown format version.
.TP
4
Out of memory or disk, or a write failed.
.PP
On SIGINT or SIGTERM a search saves what its work directory can keep, says how to resume, and dies of that signal.
.SH SEE ALSO
.BR sortcheck (1)
)";

std::string roff(const std::string& text) {
  std::string escaped;
  for (const char c : text) escaped += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\'' ? "\\(aq" : std::string(1, c);
  return escaped;
}

std::string synopsis(const Page& program, const Page& command) {
  std::string line = fmt::format("\\fB{} {}\\fR", program.name, command.name);
  for (const auto& entry : command.entries) {
    if (entry.flags.empty()) line += entry.required ? " \\fI" + entry.value + "\\fR" : " [\\fI" + entry.value + "\\fR]";
  }
  return line + (command.entries.size() > 1 ? " [\\fIOPTION\\fR...]" : "");
}

std::string man_section(const Page& page) {
  std::string text = roff(page.help) + ".\n";
  for (const auto& entry : page.entries) {
    const std::string flags = roff(fmt::format("{}", fmt::join(entry.flags, ", ")));
    const char* space = flags.empty() || entry.value.empty() ? "" : " ";
    text += fmt::format(".TP\n\\fB{}\\fR{}\\fI{}\\fR\n{}.\n", flags, space, roff(entry.value), roff(entry.help));
  }
  return text + fmt::format(".PP\n.EX\n{}\n.EE\n", roff(page.examples));
}

// One case for each option that takes a value, then one for everything else.
std::string completion_cases(const Page& command) {
  std::string cases;
  std::vector<std::string> flags;
  bool takes_file = false;
  for (const auto& entry : command.entries) {
    flags.insert(flags.end(), entry.flags.begin(), entry.flags.end());
    takes_file = takes_file || (entry.flags.empty() && entry.value == "FILE");
    if (entry.flags.empty() || entry.value.empty()) continue;
    std::string words = entry.value;
    std::ranges::replace(words, '|', ' ');
    std::string offer = words == entry.value ? "return" : fmt::format("offer=(-W '{}')", words);
    if (words == "FILE") offer = "offer=(-f)";
    if (words == "DIR") offer = "offer=(-d)";
    for (const auto& flag : entry.flags) cases += fmt::format("    '{} {}') {} ;;\n", command.name, flag, offer);
  }
  return cases + fmt::format("    '{} '*) offer=(-W '{}'){} ;;\n", command.name, fmt::join(flags, " "),
                             takes_file ? "; [[ $2 == -* ]] || offer=(-f)" : "");
}

}  // namespace

std::string man_page(const Page& program) {
  std::string text = fmt::format(".TH SORTCERT 1 \"\" \"sortcert {}\" \"User Commands\"\n", version());
  text += fmt::format(".SH NAME\n{} \\- {}\n.SH SYNOPSIS\n.nf\n", program.name, roff(program.help));
  for (const Page& command : program.commands) text += synopsis(program, command) + "\n";
  text += ".fi\n.SH DESCRIPTION\n" + man_section(program) + ".SH COMMANDS\n";
  for (const Page& command : program.commands) {
    text += fmt::format(".SS {} {}\n{}", program.name, command.name, man_section(command));
  }
  return text + kManEnd;
}

std::string bash_completion(const Page& program) {
  std::vector<std::string> words;
  std::string cases;
  for (const Page& command : program.commands) {
    words.push_back(command.name);
    cases += completion_cases(command);
  }
  for (const auto& entry : program.entries) words.push_back(entry.flags.back());
  return fmt::format(R"(# shellcheck shell=bash
# Written by '{0} completion'.
_{0}() {{
  local offer command=
  ((COMP_CWORD == 1)) || command=${{COMP_WORDS[1]}}
  case "$command $3" in
{1}    *) offer=(-W '{2}') ;;
  esac
  mapfile -t COMPREPLY < <(compgen "${{offer[@]}}" -- "$2")
}}
complete -o filenames -F _{0} {0} {0}-mpi
)",
                     program.name, cases, fmt::join(words, " "));
}

}  // namespace sortcert::cli
