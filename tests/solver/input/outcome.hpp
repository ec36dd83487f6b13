// What a poset file is read as, in a form that a test can spell out.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>

#include "format/error.hpp"
#include "solver/input/input.hpp"

namespace sortcert::test {

// The covers, sorted, then the lone elements: "a<b b<c z".
inline std::string described(const input::Reading& reading) {
  std::vector<std::string> parts;
  for (const auto& [u, v] : reading.poset.covers()) parts.push_back(reading.names[u] + "<" + reading.names[v]);
  std::ranges::sort(parts);
  for (int v = 0; v < reading.poset.size; ++v) {
    if ((reading.poset.below[v] | reading.poset.above[v]) == 0) parts.push_back(reading.names[v]);
  }
  std::string text;
  for (const std::string& part : parts) text += (text.empty() ? "" : " ") + part;
  return text;
}

inline std::string outcome(const std::string& bytes, const input::Settings& settings = {}) {
  try {
    return described(input::parse(bytes, settings));
  } catch (const Error& error) {
    CHECK(error.status == Status::kBadInput);
    return std::string("refused: ") + error.what();
  }
}

using Cases = std::vector<std::pair<std::string, std::string>>;

inline void check_read(const Cases& cases) {
  for (const auto& one : cases) CHECK_MESSAGE(outcome(one.first) == one.second, one.first);
}

// Each message begins as given.
inline void check_refused(const Cases& cases) {
  for (const auto& one : cases) {
    const std::string got = outcome(one.first);
    CHECK_MESSAGE(got.starts_with("refused: " + one.second), one.first.substr(0, 200), " gave ", got);
  }
}

// A file that is refused, and what comes of doing as the message says.
struct Remedy {
  std::string text;
  std::string message;  // its beginning
  std::string advice;   // a part of it
  std::string mended;   // the text as advised; empty if the advice is an option
  std::string meant;
  input::Settings settings{};
};

inline void check_remedies(const std::vector<Remedy>& remedies) {
  for (const Remedy& one : remedies) {
    const std::string got = outcome(one.text);
    INFO(one.text, " gave ", got);
    CHECK(got.starts_with("refused: " + one.message));
    CHECK(got.find(one.advice) != std::string::npos);
    CHECK(outcome(one.mended.empty() ? one.text : one.mended, one.settings) == one.meant);
  }
}

}  // namespace sortcert::test
