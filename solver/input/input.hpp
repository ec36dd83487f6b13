// Start posets from the files that people have. docs/poset-files.md states the grammar of each format.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/poset/poset.hpp"

namespace sortcert::input {

constexpr std::size_t kMaxBytes = std::size_t{1} << 20;

enum class Format { kRelations, kTable, kDot, kDigraph6, kPairs, kMatrix, kJson };

struct Settings {
  std::optional<Format> format{};  // absent: from the text and the file's suffix
  std::optional<int> header{};     // the line of a table's header, or 0 for none; absent: from the text
  std::string encoding{};          // a name that ICU knows; empty: UTF-8, UTF-16 or Windows-1252
};

struct Reading {
  WidePoset poset;                 // elements are numbered in the order of their first mention
  std::vector<std::string> names;  // distinct, in UTF-8 (NFC), without control characters
  Format format = Format::kRelations;
  std::string encoding;
  std::vector<std::string> notes;  // what was skipped or assumed, for the user to see
};

// Throws Error with kBadInput, naming the line, the cause and a remedy; with kUsage for an unknown encoding.
Reading parse(std::string_view bytes, const Settings& settings = {}, std::string_view suffix = "");

// The format that the settings, the suffix or the opening of the text declare, if they do.
std::optional<Format> declared_format(std::string_view text, const Settings& settings, std::string_view suffix);

// For a stream of digraph6. A blank line or a comment has the empty code. A refusal leaves the line to the caller.
std::string code_on(std::string_view line);
WidePoset poset_of_code(std::string_view code);

}  // namespace sortcert::input
