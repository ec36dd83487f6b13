#include "solver/search/frame.hpp"

namespace sortcert {

void Frame::begin(Choices::List list) {
  choice_words.assign(list.words.begin(), list.words.end());
  choices = {.words = choice_words, .width = list.width};
  outcomes.assign(2 * list.size(), {});
  stage = Stage::kGlanceAtDefaults;
  settled = 0;
}

Key Frame::key_of(std::uint32_t outcome) const {
  const Choices::Choice choice = choices[outcome / 2];
  return outcome % 2 == 0 ? choice.heavy : choice.light;
}

void Frame::want_defaults(std::vector<std::uint32_t>& wanted) const {
  for (std::uint32_t heavy = 0; heavy < outcomes.size(); heavy += 2) {
    wanted.push_back(heavy);
    if (choices[heavy / 2].tie) wanted.push_back(heavy + 1);
  }
}

void Frame::want_others(std::vector<std::uint32_t>& wanted) const {
  for (std::uint32_t heavy = 0; heavy < outcomes.size(); heavy += 2) {
    if (outcomes[heavy].verdict == Verdict::kSortable && !choices[heavy / 2].tie) wanted.push_back(heavy + 1);
  }
}

// A comparison whose heavier outcome is known to be sortable goes first: it probably wins, and it reuses classes,
// which keeps a strategy small.
void Frame::put_in_order() {
  order.clear();
  for (const bool promising : {true, false}) {
    for (std::uint32_t heavy = 0; heavy < outcomes.size(); heavy += 2) {
      if ((outcomes[heavy].verdict == Verdict::kSortable) == promising) order.push_back(heavy / 2);
    }
  }
  if (node) return;
  std::vector<std::uint32_t> defaults;
  want_defaults(defaults);
  for (const std::uint32_t outcome : defaults) {
    if (outcomes[outcome].verdict == Verdict::kUnknown) outcomes[outcome].verdict = Verdict::kSwept;
  }
}

std::optional<std::uint32_t> Frame::winning() const {
  for (const std::size_t choice : std::span(order).subspan(settled)) {
    if (outcomes[2 * choice].verdict == Verdict::kSortable && outcomes[2 * choice + 1].verdict == Verdict::kSortable) {
      return choice;
    }
  }
  return std::nullopt;
}

std::optional<std::uint32_t> Frame::undecided(std::uint32_t choice) const {
  const std::uint32_t heavy = 2 * choice;
  if (outcomes[heavy].verdict == Verdict::kUnknown) return heavy;
  const bool needs_light = outcomes[heavy].verdict == Verdict::kSortable || choices[choice].tie;
  if (needs_light && outcomes[heavy + 1].verdict == Verdict::kUnknown) return heavy + 1;
  return std::nullopt;
}

void Frame::pass_failures() {
  while (settled < order.size() && !undecided(order[settled])) ++settled;
}

void Frame::want_searches(std::size_t most_choices, std::vector<std::uint32_t>& wanted) const {
  for (std::size_t place = settled; place < order.size() && wanted.size() < most_choices; ++place) {
    if (const auto outcome = undecided(order[place])) wanted.push_back(*outcome);
  }
}

}  // namespace sortcert
