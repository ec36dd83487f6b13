#include "solver/explain/export/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <map>

#include "solver/explain/export/writers.hpp"
#include "solver/explain/output.hpp"
#include "solver/explain/text.hpp"
#include "solver/explain/waiting.hpp"

namespace sortcert::explain {
namespace {

bool is_exported(const std::string& path) {
  return begins_with(path, fmt::format("// {}", kSourceSignature)) ||
         begins_with(path, fmt::format("# {}", kSourceSignature)) || begins_with(path, kJsonSignature);
}

constexpr Output::Kind kExport = {.name = "exported strategy", .suffix = "", .binary = false, .is_one = is_exported};

Language language_of(const ExportOptions& options) {
  static const std::map<std::string, Language> kBySuffix = {
      {".c", Language::kC},   {".h", Language::kC},       {".cc", Language::kC},     {".cpp", Language::kC},
      {".hpp", Language::kC}, {".py", Language::kPython}, {".json", Language::kJson}};
  const auto named = kBySuffix.find(std::filesystem::path(options.output).extension());
  if (named == kBySuffix.end()) {
    if (!options.language) fail(Status::kUsage, "give --to c, --to python or --to json");
    return *options.language;
  }
  if (options.language && options.language != named->second) {
    fail(Status::kUsage, fmt::format("the suffix of {} names another language than --to does", options.output));
  }
  return named->second;
}

// No keyword of C, C++ or Python, and no name that a template uses, begins with either word.
void require_identifier(const std::string& name) {
  const auto allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  const bool begins_well = name.starts_with("sort") || name.starts_with("merge");
  if (begins_well && std::ranges::all_of(name, allowed) && name.size() <= kMaxFunctionName) return;
  fail(Status::kUsage,
       fmt::format("--name must be sort or merge, then any letters, digits and _, at most {} in all; not '{}'",
                   kMaxFunctionName, name));
}

std::string program_text(const DecodedCertificate& certificate, Language language, const std::string& name) {
  const Program program(certificate.tree(Side::kStrategy));
  if (language == Language::kJson) return as_json(certificate, program);
  const std::string function = name.empty() ? fmt::format("sort{}", certificate.start.size) : name;
  return language == Language::kC ? as_c(certificate, program, function) : as_python(certificate, program, function);
}

}  // namespace

void export_strategy(const std::string& path, const ExportOptions& options, std::ostream& out) {
  const Language language = language_of(options);
  if (!options.name.empty()) require_identifier(options.name);
  const Output output(kExport, path, options.output, options.force);
  const auto work = [&] { return program_text(DecodedCertificate(path), language, options.name); };
  output.write(with_status(options.progress, "resolving the strategy", work), out);
}

}  // namespace sortcert::explain
