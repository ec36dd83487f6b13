// Start posets from the files that people have. docs/usage.md describes the formats.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/poset/poset.hpp"

namespace sortcert::input {

constexpr std::size_t kMaxBytes = std::size_t{1} << 20;

enum class Format { kRelations, kTable, kDot, kDigraph6 };

struct Settings {
  std::optional<Format> format;  // absent: from the text and the file's suffix
  std::optional<int> header;     // the line of a table's header, or 0 for none; absent: from the text
};

struct Reading {
  Poset poset;                     // elements are numbered in the order of their first mention
  std::vector<std::string> names;  // distinct, in UTF-8 (NFC), without control characters
  Format format = Format::kRelations;
  std::string encoding;
  std::vector<std::string> notes;  // what was skipped or assumed, for the user to see
};

// Both throw Error with kBadInput, naming the cause and the line. The path "-" is standard input.
Reading parse(std::string_view bytes, const Settings& settings = {}, std::string_view suffix = "");
Reading read(const std::string& path, const Settings& settings = {});

}  // namespace sortcert::input
