#include "solver/cli/certificate_file.hpp"

#include "format/file.hpp"

namespace sortcert::cli {
namespace {

bool is_certificate(const std::string& path) {
  try {
    format::read(path);
    return true;
  } catch (const Error& error) {
    if (error.status != Status::kBadInput) throw;
    return false;
  }
}

}  // namespace

runtime::Destination certificate_destination(const std::string& path, bool force) {
  return {{.name = "certificate", .suffix = ".cert", .binary = true, .is_one = is_certificate}, path, force};
}

}  // namespace sortcert::cli
