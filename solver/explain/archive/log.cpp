#include "solver/explain/archive/log.hpp"

#include <fmt/format.h>

#include <cassert>
#include <nlohmann/json.hpp>
#include <sstream>

#include "runtime/files.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

constexpr std::size_t kMaxLogBytes = 16 << 20;
constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

}  // namespace

Log::Log(const std::string& path) : path_(path), bytes_(runtime::read_file(path, kMaxLogBytes)) {
  if (bytes_.find('\0') != std::string::npos) {
    fail(Status::kBadInput, path + " is not plain text; give the checker's output uncompressed, in UTF-8");
  }
  std::istringstream text(bytes_);
  if (bytes_.starts_with(kByteOrderMark)) text.ignore(kByteOrderMark.size());
  for (std::string line; text.good();) {
    if (text.peek() == '{') {
      take_object(text);
    } else if (std::getline(text, line)) {
      take_line(line.substr(0, line.find_last_not_of(" \r") + 1));
    }
  }
}

void Log::take_line(const std::string& line) {
  if (line.starts_with("c sortcheck")) {
    current_.clear();
  } else if (line.starts_with("c certificate ")) {
    current_ = line.substr(line.rfind(' ') + 1);
    verified_.try_emplace(current_);
  } else if (line.starts_with("s ")) {
    std::istringstream words(line.substr(2));
    std::string verdict;
    std::string statement;
    std::getline(words >> verdict >> std::ws, statement);
    take_verdict(verdict, statement);
  }
}

void Log::take_object(std::istream& text) {
  current_.clear();
  nlohmann::json run;
  try {
    text >> run;
  } catch (const nlohmann::json::exception&) {
    return;  // a run that was cut short verified nothing
  }
  const auto field = [&](const char* key) { return run[key].is_string() ? run[key].get<std::string>() : ""; };
  current_ = field("sha256");
  take_verdict(field("verdict"), field("statement"));
}

void Log::take_verdict(const std::string& verdict, const std::string& statement) {
  std::set<std::string>& statements = verified_[current_];
  if (verdict == kVerdict) statements.insert(statement);
  if (verdict == "REJECTED") statements.clear();
  current_.clear();
}

void Log::require(const std::string& name, const std::string& sha256, const format::Statement& statement) const {
  assert(names(sha256));
  const std::set<std::string>& found = verified_.at(sha256);
  if (found.empty()) {
    fail(Status::kBadInput, fmt::format("{} is the log of a check that failed or did not finish, on {}", path_, name));
  }
  const format::Statement lower = {.subject = statement.subject, .lower = statement.lower, .upper = std::nullopt};
  const format::Statement upper = {.subject = statement.subject, .lower = 0, .upper = statement.upper};
  if (found.contains(statement.text()) || (found.contains(lower.text()) && found.contains(upper.text()))) return;
  fail(Status::kBadInput, fmt::format("{} verifies {}, but {} claims {}; check the whole file, without --only", path_,
                                      *found.begin(), name, statement.text()));
}

}  // namespace sortcert::explain
