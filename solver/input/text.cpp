#include "solver/input/text.hpp"

#include <fmt/format.h>
#include <unicode/normalizer2.h>
#include <unicode/ucnv.h>

#include <array>

#include "format/error.hpp"
#include "solver/input/patterns.hpp"

namespace sortcert::input {
namespace {

// Files in UTF-16 without a mark, and in Windows-1252, are promised to open with no option. The first shows in the zero
// bytes of its ASCII. The second is taken only if nothing is UTF-8: a mixture would give one name two spellings.
std::string encoding_of(std::string_view bytes, const std::string& named) {
  UErrorCode status = U_ZERO_ERROR;
  const char* marked = ucnv_detectUnicodeSignature(bytes.data(), static_cast<int>(bytes.size()), nullptr, &status);
  if (marked != nullptr && matches(marked, "UTF-(8|16|32).*")) return marked;
  if (!named.empty() && ucnv_compareNames(named.c_str(), "UTF-16") != 0) return named;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < bytes.size(); ++at) zeros[at % 2] += bytes[at] == 0 ? 1 : 0;
  if (4 * zeros[1] > bytes.size() && 4 * zeros[0] < zeros[1]) return "UTF-16LE";
  if (4 * zeros[0] > bytes.size() && 4 * zeros[1] < zeros[0]) return "UTF-16BE";
  std::string utf8;
  icu::UnicodeString::fromUTF8(bytes).toUTF8String(utf8);
  return utf8 == bytes || contains(utf8, R"([^\p{ASCII}\uFFFD])") ? "UTF-8" : "Windows-1252";
}

std::string normalized(std::string_view text, const icu::Normalizer2* (*instance)(UErrorCode&)) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normalizer = instance(status);
  std::string result;
  if (U_SUCCESS(status) != 0) normalizer->normalize(icu::UnicodeString::fromUTF8(text), status).toUTF8String(result);
  if (U_FAILURE(status) != 0) throw std::bad_alloc();  // the tables are built in, so nothing else can fail
  return result;
}

}  // namespace

Text decode(std::string_view bytes, const std::string& named) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0") || bytes.starts_with("\x1F\x8B")) {
    refuse(0, "this is a workbook or an archive, not text; save the sheet as CSV, or unpack the archive");
  }
  if (bytes.starts_with("\x28\xB5\x2F\xFD")) refuse(0, "this is a certificate or another zstd file, not text");
  const std::string encoding = encoding_of(bytes, named);
  const icu::UnicodeString decoded(bytes.data(), static_cast<int>(bytes.size()), encoding.c_str());
  if (decoded.isBogus() != 0) {
    throw Error(Status::kUsage, "--encoding takes a name such as UTF-8, latin2 or Shift_JIS, not " + cited(named));
  }
  std::string utf8;
  decoded.toUTF8String(utf8);
  if (!named.empty() && matches(utf8, R"(\P{ASCII}+)")) refuse(0, "this is not " + encoding + "; leave --encoding out");
  // Text copied from Markdown keeps its fence lines. They are emptied, so that line numbers hold.
  return {.utf8 = replaced(cleaned(utf8, 1), "(?m)^```.*", ""), .encoding = encoding};
}

std::string cleaned(std::string_view utf8, int line) {
  std::string text = replaced(utf8, R"([\uFEFF\u200B\u2060\u00AD\p{Bidi_Control}]|\x1A\z)", "");
  text = replaced(text, R"(\r\n?|[\x85\u2028\u2029])", "\n");
  text = replaced(text, R"([\p{White_Space}--[\t\n\x20]])", " ");
  // Normalizing is quadratic in a run of combining marks.
  for (const Token& bad : find_all(text, R"([\uFFFD\p{Cc}--[\t\n]]|\p{M}{31})")) {
    const UChar32 point = icu::UnicodeString::fromUTF8(bad.text).char32At(0);
    if (contains(bad.text, R"(\p{M})")) refuse(line + bad.line - 1, "more than 30 accents on one letter");
    refuse(line + bad.line - 1,
           (point == 0xFFFD ? "a character is not valid" : fmt::format("control character U+{:04X}", point)) +
               "; remove or retype it, or name the file's encoding with --encoding");
  }
  return normalized(text, icu::Normalizer2::getNFCInstance);
}

std::string folded(std::string_view name) {
  return replaced(normalized(name, icu::Normalizer2::getNFKCCasefoldInstance), R"( |\.\z)", "");
}

std::string squeezed(std::string_view text) {
  if (text.find_first_of(" \t\r\n") == std::string_view::npos) return std::string(text);
  return replaced(replaced(text, R"([\s]+)", " "), R"(\A | \z)", "");
}

std::string cited(std::string_view text) { return "'" + replaced(squeezed(text), R"(\A(.{60}).+)", "$1...") + "'"; }

void refuse(int line, const std::string& cause) {
  throw Error(Status::kBadInput, line > 0 ? fmt::format("line {}: {}", line, cause) : cause);
}

}  // namespace sortcert::input
