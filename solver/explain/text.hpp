// Text that came from a file or a user, made safe to show; and figures made easy to read.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "format/certificate.hpp"
#include "format/error.hpp"

namespace sortcert::explain {

// The word by which the checker accepts a proof. No other program may print it.
constexpr std::string_view kVerdict = "VERIFIED";

// Valid UTF-8 on one line, without kVerdict. Invalid bytes, and characters that steer a terminal or reorder text,
// become escapes such as \x1b. Applying it twice changes nothing more.
std::string printable(std::string_view text);

// Throws format::Error with the printable form of the message.
[[noreturn]] void fail(format::Status status, std::string_view message);

std::string grouped(format::Count number);                         // 1,234,567
std::string counted(format::Count number, std::string_view noun);  // "1 lemma", "2 lemmas"

// Replaces each key by its value in one pass, so that no value is ever searched for keys.
using Replacements = std::initializer_list<std::pair<std::string_view, std::string_view>>;
std::string replaced(std::string_view text, Replacements replacements);

}  // namespace sortcert::explain
