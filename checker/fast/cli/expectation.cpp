#include "checker/fast/cli/expectation.hpp"

#include <regex>

#include "checker/fast/rules/rules.hpp"

namespace sortcert::checker {
namespace {

// The groups of the pattern in Expectation's constructor.
enum Group { kLeast = 1, kLeastRelation, kSubject, kFirstChain, kSecondChain, kRelation, kNumber };
constexpr std::size_t kLongestStatement = 100;  // std::regex recurses on each character

// The poset of M(a,b).
WidePoset two_chains(int a, int b) {
  WidePoset p(std::vector<WidePoset::Mask>(a + b, 0));
  for (int v = 1; v < a + b; ++v) {
    if (v != a) p = p.with(v - 1, v);
  }
  return p;
}

}  // namespace

Expectation::Expectation(std::string text) : text_(std::move(text)) {
  const std::regex pattern(R"( *(?:(\d{1,6}) *(<=?) *)?)"
                           R"((S *\( *(?:P|[1-9]\d?) *\)|M *\( *([1-9]\d?) *, *([1-9]\d?) *\)))"
                           R"( *(<=?|=|>=?) *(\d{1,6}) *)");
  std::smatch match;
  const bool matches = text_.size() <= kLongestStatement && std::regex_match(text_, match, pattern);
  const std::string relation = matches ? match.str(kRelation) : "";
  if (!matches || (match[kLeast].matched && relation.front() != '<')) {
    throw Error(Status::kUsage,
                fmt::format("--expect: '{}' is not like 'S(16) = 46', 'M(5,9) = 12' or '9 <= S(P) <= 11'", text_));
  }

  statement_.subject = match[kSubject];
  std::erase(statement_.subject, ' ');
  if (match[kFirstChain].matched) chains_ = {std::stoi(match[kFirstChain]), std::stoi(match[kSecondChain])};
  if (match[kLeast].matched) statement_.lower = std::stoi(match[kLeast]) + (match[kLeastRelation] == "<" ? 1 : 0);
  const int number = std::stoi(match[kNumber]);
  if (relation.front() != '<') statement_.lower = number + (relation == ">" ? 1 : 0);
  if (relation.front() != '>') statement_.upper = number - (relation == "<" ? 1 : 0);
}

void Expectation::require_of(format::Statement claim, const WidePoset& start) const {
  const std::string claimed = claim.text();
  if (chains_) {
    const auto [a, b] = *chains_;
    if (start.size() != a + b || start.key() != two_chains(a, b).key()) {
      reject("{} does not imply the expected {}: the start is not two chains of {} and {}", claimed, text_, a, b);
    }
    claim.subject = statement_.subject;
  }
  if (!claim.implies(statement_)) reject("{} does not imply the expected {}", claimed, text_);
}

void keep_only(Bound bound, format::Certificate& certificate) {
  if (bound == Bound::kUpper) {
    if (!certificate.strategy) reject("--only upper: the certificate has no strategy, and so no upper bound");
    certificate.refutation.reset();
  } else {
    if (!certificate.refutation) reject("--only lower: the certificate has no refutation, and so no lower bound");
    certificate.strategy.reset();
  }
}

}  // namespace sortcert::checker
