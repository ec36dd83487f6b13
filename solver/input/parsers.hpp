// One parser to each format. Each takes decoded text and tells a Builder what it meets.
#pragma once

#include <optional>
#include <string_view>

#include "solver/input/builder.hpp"

namespace sortcert::input {

// Whether the text opens as DOT or digraph6 does, and whether it has a sign such as < outside quotes and comments.
bool looks_like_dot(std::string_view text);
bool looks_like_digraph6(std::string_view text);
bool has_relation_sign(std::string_view text);

// With `literal` the user has named the format, so a line that could mean something else is taken as it stands.
void parse_relations(std::string_view text, bool literal, Builder& builder);
void parse_table(std::string_view text, std::optional<int> header_line, Builder& builder);
void parse_dot(std::string_view text, Builder& builder);
void parse_digraph6(std::string_view text, Builder& builder);

}  // namespace sortcert::input
