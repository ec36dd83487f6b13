// Bytes to clean text: the one place that knows about encodings, line ends and invisible characters.
#pragma once

#include <string>
#include <string_view>

namespace sortcert::input {

struct Text {
  std::string utf8;  // NFC; '\n' ends a line; no other control character but the tab
  std::string encoding;
};

// A byte-order mark decides the encoding, or else `named` unless it is empty.
Text decode(std::string_view bytes, const std::string& named);

// UTF-8 that begins on this line, made as clean as a Text.
std::string cleaned(std::string_view utf8, int line);

std::string folded(std::string_view name);    // the same for names that differ in case, width, spaces or a full stop
std::string squeezed(std::string_view text);  // trimmed, with one space for each run of white space
std::string cited(std::string_view text);     // in quotes, and cut to a length that suits a message

// Throws Error with kBadInput. Lines count from 1; 0 stands for the whole file.
[[noreturn]] void refuse(int line, const std::string& cause);

}  // namespace sortcert::input
