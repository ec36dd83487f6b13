// Collects the names and relations that a parser meets, and holds them to the limits and to being an order.
#pragma once

#include <map>

#include "solver/input/input.hpp"

namespace sortcert::input {

class Builder {
 public:
  int element(const std::string& name, int line);  // its number; a new name gets the next
  void relate(int lower, int upper, int line) { lines_.try_emplace({lower, upper}, line); }
  void note(std::string text) { reading_.notes.push_back(std::move(text)); }
  [[nodiscard]] const std::vector<std::string>& names() const { return reading_.names; }
  [[nodiscard]] bool has_relations() const { return !lines_.empty(); }
  Reading finish();

 private:
  void check_printed_forms() const;
  [[noreturn]] void refuse_cycle(int lower, int upper) const;

  Reading reading_;
  std::vector<int> first_lines_;                  // of each name
  std::map<std::string, std::string> spellings_;  // the first name of each folded form
  std::map<std::pair<int, int>, int> lines_;      // where each relation was first met
};

}  // namespace sortcert::input
