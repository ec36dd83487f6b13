// Text that came from a file or a user, made safe to show.
#pragma once

#include <string>
#include <string_view>

namespace sortcert::runtime {

// The word by which a checker accepts a proof. Nothing else may print it.
constexpr std::string_view kVerdict = "VERIFIED";

// Valid UTF-8 on one line, without kVerdict. Invalid bytes, and characters that steer a terminal or reorder text,
// become escapes such as \x1b. Applying it twice changes nothing more.
std::string printable(std::string_view text);

// "PROGRAM: message" on standard error, made printable. A failure to write it has nowhere to be told.
void complain(std::string_view program, std::string_view message);

}  // namespace sortcert::runtime
