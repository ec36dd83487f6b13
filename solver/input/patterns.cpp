#include "solver/input/patterns.hpp"

#include <unicode/regex.h>

#include <algorithm>
#include <map>
#include <stdexcept>

namespace sortcert::input {
namespace {

// Each pattern is compiled once. The matcher counts in bytes, and holds `text` until the next call.
icu::RegexMatcher& matcher_on(std::string_view text, const std::string& pattern) {
  thread_local std::map<std::string, icu::RegexMatcher> matchers;
  UErrorCode status = U_ZERO_ERROR;
  auto entry = matchers.find(pattern);
  if (entry == matchers.end()) {
    entry = matchers.try_emplace(pattern, icu::UnicodeString::fromUTF8(pattern), 0, status).first;
    entry->second.setStackLimit(0, status);
  }
  const icu::LocalUTextPointer input(utext_openUTF8(nullptr, text.data(), std::ssize(text), &status));
  if (U_FAILURE(status) != 0) throw std::runtime_error(u_errorName(status) + (" in the pattern " + pattern));
  return entry->second.reset(input.getAlias());
}

}  // namespace

bool matches(std::string_view text, const std::string& pattern) {
  UErrorCode status = U_ZERO_ERROR;
  return matcher_on(text, pattern).matches(status) != 0;
}

bool contains(std::string_view text, const std::string& pattern) { return matcher_on(text, pattern).find() != 0; }

std::string replaced(std::string_view text, const std::string& pattern, std::string_view replacement) {
  UErrorCode status = U_ZERO_ERROR;
  std::string result;
  return matcher_on(text, pattern).replaceAll(icu::UnicodeString::fromUTF8(replacement), status).toUTF8String(result);
}

std::vector<Token> tokens_of(std::string_view text, const std::vector<Rule>& rules) {
  std::string choice;
  for (const Rule& rule : rules) choice += (choice.empty() ? "(" : "|(") + rule.pattern + ")";
  icu::RegexMatcher& matcher = matcher_on(text, choice);
  UErrorCode status = U_ZERO_ERROR;
  std::vector<Token> tokens;
  Token last{.text = text.substr(0, 0), .line = 1};
  while (matcher.find(status) != 0) {
    int rule = 0;
    while (matcher.start(rule + 1, status) < 0) ++rule;
    const std::string_view found = text.substr(0, matcher.end(status)).substr(matcher.start(status));
    const auto line_ends = static_cast<int>(std::count(last.text.data(), found.data(), '\n'));
    last = {.kind = rules[rule].kind, .text = found, .line = last.line + line_ends};
    if (last.kind != Kind::kSkipped) tokens.push_back(last);
  }
  if (U_FAILURE(status) != 0) throw std::bad_alloc();
  return tokens;
}

}  // namespace sortcert::input
