// Which format a file has. Where the text fits two, it is refused, with the option that settles it.
#include "solver/input/input.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "format/error.hpp"
#include "solver/input/parsers.hpp"

namespace sortcert::input {
namespace {

Builder collect(std::string_view text, Format format, const Settings& settings) {
  Builder builder;
  if (format == Format::kRelations) parse_relations(text, settings.format.has_value(), builder);
  if (format == Format::kTable) read_table(table_rows(text), settings.header, builder);
  if (format == Format::kDot) parse_dot(text, builder);
  if (format == Format::kDigraph6) parse_digraph6(text, builder);
  if (format == Format::kPairs) read_pairs(pair_rows(text), settings.header, "pairs", builder);
  if (format == Format::kMatrix) parse_matrix(text, builder);
  if (format == Format::kJson) read_pairs(json_rows(text), settings.header, "json", builder);
  return builder;
}

// A format is advised only once it has been tried.
bool fits(std::string_view text, Format format) {
  try {
    const Builder builder = collect(text, format, {.header = 0});
    return builder.names().size() > 1 && (format == Format::kMatrix || builder.has_relations());
  } catch (const Error&) {
    return false;
  }
}

std::vector<Token> content_lines(std::string_view text) {
  return tokens_of(text, {{Kind::kSkipped, kComment}, {Kind::kBare, R"(\S.*)"}});
}

Format format_from_text(std::string_view text, std::string_view suffix) {
  const std::vector<Token> lines = content_lines(text);
  if (lines.empty()) return Format::kRelations;
  if (std::ranges::all_of(lines, is_other_nauty_code, &Token::text)) {
    refuse(lines[0].line,
           "this is graph6, sparse6 or an old digraph6, and a poset needs digraph6, which begins with '&', as "
           "nauty's genposetg writes it; if these are names, put them in double quotes");
  }
  if (is_json(text)) return Format::kJson;
  if (has_relation_sign(text)) return Format::kRelations;
  if (folded(suffix) == ".json") return Format::kJson;
  const auto some_line_has = [&](const std::string& pattern) {
    return std::ranges::any_of(lines, [&](const Token& line) { return contains(line.text, pattern); });
  };
  // A first comma inside brackets belongs to a list, unless the brackets are cells, as in (0,0);(0,1).
  const std::string_view body = text.substr(lines[0].text.data() - text.data());
  const std::string list =
      R"(\A(\w{1,40}[ \t]*=[ \t]*|\w{1,40}\((?=\[))?([(\[{][^)\]},]*,|([(\[{][\s]*){3}|\[\][\s]*\z))";
  if (contains(body, list) && !some_line_has(R"(;|[^,\s] *\t\S)")) return Format::kPairs;
  if (lines.size() == 1 && matches(lines[0].text, "[^,;\t]+; [^,;\t]+")) {
    refuse(lines[0].line, cited(lines[0].text) + " may be two lone names or a pair; put each lone name on its own " +
                              "line, or write a pair as 'a < b'");
  }
  const bool has_separator = contains(text, R"((?m)^(?>[ \t]*)(?!)" + kComment + R"()(.*[,;]|.*\t *[^\s]))");
  return has_separator ? Format::kTable : Format::kRelations;
}

}  // namespace

std::optional<Format> declared_format(std::string_view text, const Settings& settings, std::string_view suffix) {
  if (settings.format) return settings.format;
  if (settings.header || matches(suffix, R"((?i)\.[ct]sv)") || text.starts_with("sep=")) return Format::kTable;
  if (matches(suffix, R"((?i)\.(dot|gv))") || opens_as_dot(text)) return Format::kDot;
  const std::string digraph6 = R"(\A([\s]+|)" + kComment + R"()*+(>>digraph6<<|&[^<>,;\n]*(\n|\z)))";
  if (matches(suffix, R"((?i)\.d6)") || contains(text, digraph6)) return Format::kDigraph6;
  return std::nullopt;
}

Reading parse(std::string_view bytes, const Settings& settings, std::string_view suffix) {
  if (bytes.size() > kMaxBytes) refuse(0, fmt::format("a poset file may have {} bytes at most", kMaxBytes));
  const auto [text, encoding] = decode(bytes, settings.encoding);
  if (!contains(text, R"(\S)")) refuse(0, "the file is empty");
  if (!settings.format && !settings.header && fits(text, Format::kMatrix)) {
    refuse(content_lines(text).at(0).line,
           "this is a square of 0 and 1; if a 1 means that its row is below its column, give --format matrix");
  }
  const std::optional<Format> declared = declared_format(text, settings, suffix);
  const Format format = declared ? *declared : format_from_text(text, suffix);
  try {
    Reading reading = collect(text, format, settings).finish();
    reading.format = format;
    reading.encoding = encoding;
    return reading;
  } catch (const Error& error) {
    if (declared || format != Format::kRelations || !fits(text, Format::kPairs)) throw;
    refuse(0, fmt::format("{}; if each line is a lower name and an upper one, give --format pairs", error.what()));
  }
}

}  // namespace sortcert::input
