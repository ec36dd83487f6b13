// What both games share: the answers so far, the reading of lines, and the commands that are not moves.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "solver/poset/poset.hpp"

namespace sortcert::explain {

class Dialogue {
 public:
  Dialogue(const WidePoset& start, std::vector<std::string> labels, std::istream& in, std::ostream& out)
      : history_{start}, labels_(std::move(labels)), in_(in), out_(out) {}

  [[nodiscard]] const WidePoset& known() const { return history_.back(); }
  [[nodiscard]] int moves() const { return static_cast<int>(history_.size()) - 1; }
  [[nodiscard]] bool abandoned() const { return abandoned_; }
  [[nodiscard]] const std::string& label(int v) const { return labels_[v]; }

  void learn(int lower, int upper) { history_.push_back(known().with(lower, upper)); }
  void show();

  // The user's move, or nothing if the line was blank or a command: show, undo or quit.
  std::optional<std::string> read(const std::string& prompt);

  // One linear extension of the poset, as "a < b < c".
  [[nodiscard]] std::string order(const WidePoset& poset) const;

  // The two different elements that the line names, each by its label or as #3.
  [[nodiscard]] std::optional<std::pair<int, int>> pair_in(std::string_view line) const;

 private:
  std::string next_line();
  [[nodiscard]] std::optional<int> element(std::string_view text) const;

  std::vector<WidePoset> history_;  // the start, and what was known after each move
  std::vector<std::string> labels_;
  std::istream& in_;
  std::ostream& out_;
  bool abandoned_ = false;
};

}  // namespace sortcert::explain
