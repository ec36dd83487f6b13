// Reads what a player types.
#include "solver/explain/play/dialogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <istream>
#include <limits>
#include <ostream>

#include "solver/explain/classes.hpp"
#include "solver/explain/decoded.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

constexpr int kMaxLineBytes = 4096;
constexpr std::string_view kSeparators = " \t,<>?";

std::string_view trimmed(std::string_view text, std::string_view blanks = " \t\r") {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

}  // namespace

void Dialogue::show() { out_ << "Known: " << relations(known(), labels_) << '\n'; }

std::optional<std::string> Dialogue::read(const std::string& prompt) {
  out_ << prompt << std::flush;
  if (!out_) fail(Status::kResources, "cannot write the output");
  std::string line = next_line();
  if (line == "quit") {
    abandoned_ = true;
    out_ << fmt::format("\nStopped after {}.\n", counted(moves(), "comparison"));
    show();
  } else if (line == "undo") {
    if (moves() > 0) history_.pop_back();
  } else if (line == "show") {
    show();
  } else if (!line.empty()) {
    return line;
  }
  return std::nullopt;
}

std::string Dialogue::order(const WidePoset& poset) const {
  std::string text;
  for (const int v : linear_extension(poset)) text += (text.empty() ? "" : " < ") + labels_[v];
  return text;
}

// Labels may hold the separators themselves, so every place to split the line is tried.
std::optional<std::pair<int, int>> Dialogue::pair_in(std::string_view line) const {
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (kSeparators.find(line[at]) == std::string_view::npos) continue;
    const auto u = element(line.substr(0, at));
    auto v = element(line.substr(at + 1));
    if (u && !v) v = element(trimmed(line.substr(at), kSeparators));
    if (u && v && *u != *v) return std::pair(*u, *v);
  }
  return std::nullopt;
}

std::string Dialogue::next_line() {
  std::string line(kMaxLineBytes + 1, '\0');
  in_.getline(line.data(), std::ssize(line));
  if (in_.bad() || in_.gcount() == 0) return "quit";
  if (in_.fail()) {
    in_.clear();
    in_.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
    out_ << fmt::format("That line is longer than {} bytes.\n", kMaxLineBytes);
    return "";
  }
  line.resize(line.find('\0'));
  return std::string(trimmed(line));
}

std::optional<int> Dialogue::element(std::string_view text) const {
  const std::string wanted = printable(trimmed(text));
  for (int v = 0; v < known().size; ++v) {
    if (wanted == fmt::format("#{}", v)) return v;
  }
  const auto named = std::ranges::find(labels_, wanted);
  return named == labels_.end() ? std::nullopt : std::optional(static_cast<int>(named - labels_.begin()));
}

}  // namespace sortcert::explain
