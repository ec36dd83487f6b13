#include "solver/input/input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>

#include "format/error.hpp"
#include "solver/input/parsers.hpp"
#include "solver/input/text.hpp"

namespace sortcert::input {
namespace {

bool has_separator(std::string_view text) {
  return std::ranges::any_of(split(text, '\n'), [](std::string_view line) {
    line = trimmed(line);
    return !starts_comment(line) && line.find_first_of(",;\t") != std::string_view::npos;
  });
}

Format detect(std::string_view text, const Settings& settings, const std::string& suffix) {
  if (settings.header || suffix == ".csv" || suffix == ".tsv" || text.starts_with("sep=")) return Format::kTable;
  if (suffix == ".dot" || suffix == ".gv" || looks_like_dot(text)) return Format::kDot;
  if (suffix == ".d6" || looks_like_digraph6(text)) return Format::kDigraph6;
  return !has_relation_sign(text) && has_separator(text) ? Format::kTable : Format::kRelations;
}

// Reads one byte past the limit at most, so that an endless stream is refused too.
std::string bytes_of(const std::string& path) {
  std::string bytes(kMaxBytes + 1, '\0');
  std::FILE* file = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  if (file == nullptr) refuse(0, std::strerror(errno));
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file));
  const int failure = std::ferror(file) != 0 ? errno : 0;
  if (file != stdin) std::fclose(file);
  if (failure != 0) refuse(0, std::strerror(failure));
  return bytes;
}

}  // namespace

Reading parse(std::string_view bytes, const Settings& settings, std::string_view suffix) {
  if (bytes.size() > kMaxBytes) refuse(0, fmt::format("a poset file may have {} bytes at most", kMaxBytes));
  const Text text = decode(bytes);
  if (trimmed(text.utf8).empty()) refuse(0, "the file is empty");
  const Format kind = settings.format ? *settings.format : detect(text.utf8, settings, folded(suffix));
  Builder builder;
  switch (kind) {
    case Format::kRelations:
      parse_relations(text.utf8, settings.format.has_value(), builder);
      break;
    case Format::kTable:
      parse_table(text.utf8, settings.header, builder);
      break;
    case Format::kDot:
      parse_dot(text.utf8, builder);
      break;
    case Format::kDigraph6:
      parse_digraph6(text.utf8, builder);
      break;
  }
  Reading reading = builder.finish();
  reading.format = kind;
  reading.encoding = text.encoding;
  return reading;
}

Reading read(const std::string& path, const Settings& settings) {
  try {
    return parse(bytes_of(path), settings, std::filesystem::path(path).extension().string());
  } catch (const Error& error) {
    throw Error(error.status, fmt::format("{}: {}", path == "-" ? "standard input" : path, error.what()));
  }
}

}  // namespace sortcert::input
