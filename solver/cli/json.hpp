// The objects that --json prints. docs/usage.md lists their keys.
#pragma once

#include <cstdint>
#include <string>

#include "format/statement.hpp"
#include "solver/cli/certificate_file.hpp"
#include "solver/cli/start.hpp"
#include "solver/driver/estimate.hpp"
#include "solver/driver/prove.hpp"

namespace sortcert::cli {

struct Outcome {
  format::Statement statement;
  Written file;
  double seconds = 0;
  std::uint64_t peak_memory = 0;
};

std::string proof_json(const Start& start, const Proof& proof, const Outcome& outcome);
std::string estimate_json(const Start& start, const Estimate& estimate);

}  // namespace sortcert::cli
