// Text that came from a file or a user, made safe to show; and figures made easy to read.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "format/certificate.hpp"
#include "format/error.hpp"
#include "runtime/text.hpp"

namespace sortcert::explain {

using runtime::kVerdict;
using runtime::printable;

// Throws Error with the printable form of the message.
[[noreturn]] void fail(Status status, std::string_view message);

std::string grouped(format::Count number);                              // 1,234,567
std::string counted(format::Count number, std::string_view noun);       // "1 lemma", "2 lemmas"
std::string counted(const std::string& digits, std::string_view noun);  // for a number past 128 bits

// Replaces each key by its value in one pass, so that no value is ever searched for keys.
using Replacements = std::initializer_list<std::pair<std::string_view, std::string_view>>;
std::string replaced(std::string_view text, Replacements replacements);

}  // namespace sortcert::explain
