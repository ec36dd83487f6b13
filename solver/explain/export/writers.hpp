// The text of a program in each language.
#pragma once

#include <string>
#include <string_view>

#include "solver/explain/decoded.hpp"
#include "solver/explain/export/program.hpp"

namespace sortcert::explain {

// Source begins with this after the mark of a comment, and JSON with the other.
constexpr std::string_view kSourceSignature = "Written by sortcert export";
constexpr std::string_view kJsonSignature = R"({"format":"sortcert-strategy")";

constexpr std::size_t kMaxFunctionName = 40;  // with which no line is too long

// The program is that of the certificate's strategy, and `name` is an identifier.
std::string as_c(const DecodedCertificate& certificate, const Program& program, const std::string& name);
std::string as_python(const DecodedCertificate& certificate, const Program& program, const std::string& name);
std::string as_json(const DecodedCertificate& certificate, const Program& program);

}  // namespace sortcert::explain
