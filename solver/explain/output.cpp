#include "solver/explain/output.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "format/replace.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

bool begins_with(const std::string& path, std::string_view signature) {
  std::string head(signature.size(), '\0');
  return std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head)) && head == signature;
}

}  // namespace

Output::Output(const Kind& kind, const std::string& certificate, const std::string& path, bool force)
    : kind_(kind), path_(path) {
  namespace fs = std::filesystem;
  if (path.empty()) {
    if (certificate == "-") fail(format::Status::kUsage, fmt::format("name the {} with -o", kind.name));
    path_ = fs::path(certificate).filename().replace_extension(kind.extension).string();
  }
  std::error_code absent;
  if (fs::equivalent(path_, certificate, absent)) {
    fail(format::Status::kUsage, fmt::format("{} is the certificate itself: name another file with -o", path_));
  }
  if (!force && fs::is_regular_file(path_, absent) && fs::file_size(path_, absent) != 0 &&
      !begins_with(path_, kind.signature)) {
    fail(format::Status::kUsage,
         fmt::format("{} exists and is not a {}: give --force to replace it", path_, kind.name));
  }
}

void Output::write(std::string_view bytes, std::ostream& out) const {
  try {
    format::replace_file(path_, [&](std::FILE* stream) {
      format::require_io(std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size(), "write", path_);
    });
  } catch (const format::Error& error) {
    fail(error.status, error.what());
  }
  out << fmt::format("Wrote the {} {} ({}).\n", kind_.name, printable(path_), counted(bytes.size(), "byte"));
}

}  // namespace sortcert::explain
