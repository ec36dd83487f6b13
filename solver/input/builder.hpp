// Collects the names and relations that a parser meets, and holds them to the limits and to being an order.
#pragma once

#include <string>
#include <vector>

#include "solver/input/input.hpp"

namespace sortcert::input {

class Builder {
 public:
  struct Relation {
    int lower = 0, upper = 0, line = 0;
  };

  int element(const std::string& name, int line);  // its number; a new name gets the next
  void relate(int lower, int upper, int line);
  void note(std::string text) { notes_.push_back(std::move(text)); }
  [[nodiscard]] Reading finish() const;

 private:
  std::vector<std::string> names_;
  std::vector<std::string> notes_;
  std::vector<Relation> relations_;  // in the file's order, each pair once
};

}  // namespace sortcert::input
