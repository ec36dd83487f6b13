#include "solver/explain/archive/markdown.hpp"

#include <filesystem>
#include <regex>

#include "solver/explain/text.hpp"

namespace sortcert::explain {

std::string as_markdown(std::string_view text) {
  constexpr std::string_view kMarkup = "\\`*_[]<>&|#~$";
  std::string escaped;
  for (const char c : printable(text)) {
    if (kMarkup.find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string without_dead_links(const std::string& path, const Members& members) {
  // Code in backticks comes first, so that nothing in it is taken for a link. A target with a colon is no file.
  static const std::regex kCodeOrLink(R"(`[^`]+`|!?\[([^\]]*)\]\(([^)#: ]+)(?:[# ][^)]*)?\))");
  enum Group { kWhole, kWords, kFile };
  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  std::string rest = members.at(path);
  std::string page;
  for (std::smatch match; std::regex_search(rest, match, kCodeOrLink); rest = match.suffix()) {
    const bool dead = match[kFile].matched && !members.contains((folder / match.str(kFile)).lexically_normal());
    page += match.prefix();
    page += match.str(dead ? kWords : kWhole);
  }
  return page + rest;
}

}  // namespace sortcert::explain
