// Certificates as the files that commands write.
#pragma once

#include <string>

#include "runtime/destination.hpp"

namespace sortcert::cli {

runtime::Destination certificate_destination(const std::string& path, bool force);

}  // namespace sortcert::cli
