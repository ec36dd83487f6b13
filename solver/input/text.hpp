// Bytes to clean text: the one place that knows about encodings, line ends and invisible characters.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sortcert::input {

struct Text {
  std::string utf8;  // NFC; every line ends in '\n'; no other control character but the tab
  std::string encoding;
};

Text decode(std::string_view bytes);

// The same for names that differ only in case, width, spaces or a final full stop.
std::string folded(std::string_view name);

std::string_view trimmed(std::string_view text);
std::string squeezed(std::string_view text);  // trimmed, with one space for each run of white space
std::vector<std::string_view> split(std::string_view text, char separator);

// "#1" is a name, so that numbered items are not silently lost.
bool starts_comment(std::string_view text);

// In quotes, and cut to a length that suits a message.
std::string cited(std::string_view text);

// Throws Error with kBadInput. Lines count from 1; 0 stands for the whole file.
[[noreturn]] void refuse(int line, const std::string& cause);

}  // namespace sortcert::input
