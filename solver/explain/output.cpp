// Names a tool's output, guards it and says that it was written.
#include "solver/explain/output.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>

#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

std::string path_beside(const Output::Kind& kind, const std::string& certificate) {
  if (certificate == "-") fail(Status::kUsage, fmt::format("name the {} with -o", kind.name));
  return std::filesystem::path(certificate).filename().replace_extension(kind.suffix).string();
}

}  // namespace

bool begins_with(const std::string& path, std::string_view signature) {
  std::string head(signature.size(), '\0');
  std::ifstream file(path, std::ios::binary);
  return file && (file.read(head.data(), std::ssize(head)).gcount() == 0 || head == signature);
}

Output::Output(const Kind& kind, const std::string& certificate, const std::string& path, bool force)
    : name_(kind.name), destination_(kind, path.empty() ? path_beside(kind, certificate) : path, force) {
  destination_.spare(certificate);
  destination_.check();
}

void Output::write(std::string_view bytes, std::ostream& out) const {
  destination_.write(bytes);
  if (destination_.is_standard_output()) return;
  out << fmt::format("Wrote the {} {} ({}).\n", name_, printable(destination_.path()), counted(bytes.size(), "byte"));
}

}  // namespace sortcert::explain
