#include "solver/input/text.hpp"

#include <fmt/format.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/ucnv.h>
#include <unicode/unistr.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <cstdint>
#include <new>

#include "format/error.hpp"

namespace sortcert::input {
namespace {

constexpr std::string_view kBlanks = " \t\n";
constexpr UChar32 kReplacement = 0xFFFD;

// Windows-1252 only if nothing in the text is UTF-8: a mixture would give one name two spellings.
const char* eight_bit_encoding(std::string_view bytes) {
  const auto* data = reinterpret_cast<const std::uint8_t*>(bytes.data());
  const auto size = static_cast<std::int32_t>(bytes.size());
  bool broken = false;
  bool multibyte = false;
  for (std::int32_t at = 0; at < size;) {
    UChar32 c = 0;
    U8_NEXT(data, at, size, c);
    broken = broken || c < 0;
    multibyte = multibyte || c > 0x7F;
  }
  return broken && !multibyte ? "Windows-1252" : "UTF-8";
}

const char* encoding_of(std::string_view bytes) {
  UErrorCode status = U_ZERO_ERROR;
  const char* marked =
      ucnv_detectUnicodeSignature(bytes.data(), static_cast<std::int32_t>(bytes.size()), nullptr, &status);
  if (marked != nullptr && std::string_view(marked).starts_with("UTF-") && std::string_view(marked) != "UTF-7") {
    return marked;
  }
  // Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
  std::size_t zeros[2] = {0, 0};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (bytes.size() % 2 == 0 && 4 * zeros[1] > bytes.size() && 4 * zeros[0] < zeros[1]) return "UTF-16LE";
  if (bytes.size() % 2 == 0 && 4 * zeros[0] > bytes.size() && 4 * zeros[1] < zeros[0]) return "UTF-16BE";
  return eight_bit_encoding(bytes);
}

bool is_invisible(UChar32 c) {
  return c == 0xFEFF || c == 0x200B || c == 0x2060 || c == 0xAD || u_hasBinaryProperty(c, UCHAR_BIDI_CONTROL) != 0;
}

std::string normalized(const icu::UnicodeString& text, const icu::Normalizer2* (*instance)(UErrorCode&)) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normalizer = instance(status);
  std::string result;
  if (U_SUCCESS(status) != 0) normalizer->normalize(text, status).toUTF8String(result);
  if (U_FAILURE(status) != 0) throw std::bad_alloc();  // the tables are built in, so nothing else can fail
  return result;
}

// Text copied from Markdown keeps its fence lines. They are emptied, so that line numbers hold.
std::string without_fences(std::string_view text) {
  std::string result;
  for (const std::string_view line : split(text, '\n')) {
    if (!line.starts_with("```")) result += line;
    result += '\n';
  }
  return result;
}

}  // namespace

Text decode(std::string_view bytes) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    refuse(0, "this is a workbook or an archive, not text; save the sheet as CSV");
  }
  if (bytes.starts_with("\x28\xB5\x2F\xFD")) refuse(0, "this is a certificate or another zstd file, not text");
  const char* encoding = encoding_of(bytes);
  const icu::UnicodeString raw(bytes.data(), static_cast<std::int32_t>(bytes.size()), encoding);
  icu::UnicodeString clean;
  int line = 1;
  int marks = 0;  // normalizing is quadratic in a run of combining marks
  for (std::int32_t at = 0; at < raw.length(); at = raw.moveIndex32(at, 1)) {
    UChar32 c = raw.char32At(at);
    const bool end_of_file_mark = c == 0x1A && at + 1 == raw.length();
    if (is_invisible(c) || end_of_file_mark || (c == '\r' && raw.charAt(at + 1) == '\n')) continue;
    if (c == '\r' || c == '\n' || c == 0x85 || c == 0x2028 || c == 0x2029) {
      c = '\n';
      ++line;
    } else if (c == kReplacement) {
      refuse(line, fmt::format("a character is not valid {}; retype it, and save the file as UTF-8", encoding));
    } else if (c != '\t' && u_isUWhiteSpace(c) != 0) {
      c = ' ';
    } else if (c != '\t' && u_charType(c) == U_CONTROL_CHAR) {
      refuse(line, fmt::format("control character U+{:04X}; a poset file is plain text", c));
    }
    marks = (U_GET_GC_MASK(c) & U_GC_M_MASK) != 0 ? marks + 1 : 0;
    if (marks > 30) refuse(line, "more than 30 accents on one letter");
    clean.append(c);
  }
  return {without_fences(normalized(clean, icu::Normalizer2::getNFCInstance)), encoding};
}

std::string folded(std::string_view name) {
  std::string key = normalized(icu::UnicodeString::fromUTF8(name), icu::Normalizer2::getNFKCCasefoldInstance);
  std::erase(key, ' ');
  if (key.ends_with('.')) key.pop_back();
  return key;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kBlanks)));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::string squeezed(std::string_view text) {
  std::string result;
  for (const char c : trimmed(text)) {
    if (kBlanks.find(c) == std::string_view::npos) {
      result += c;
    } else if (!result.ends_with(' ')) {
      result += ' ';
    }
  }
  return result;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    parts.push_back(text.substr(0, text.find(separator)));
    text.remove_prefix(std::min(text.size(), parts.back().size() + 1));
  }
  return parts;
}

bool starts_comment(std::string_view text) {
  return text.starts_with("//") || (text.starts_with('#') && (text.size() == 1 || text[1] < '0' || text[1] > '9'));
}

std::string cited(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && U8_IS_TRAIL(text[length])) --length;
  return fmt::format("'{}{}'", squeezed(text.substr(0, length)), length < text.size() ? "..." : "");
}

void refuse(int line, const std::string& cause) {
  throw Error(Status::kBadInput, line > 0 ? fmt::format("line {}: {}", line, cause) : cause);
}

}  // namespace sortcert::input
