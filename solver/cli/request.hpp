// What the command line asks for, as plain data.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/explain/explain.hpp"
#include "solver/input/input.hpp"
#include "solver/options.hpp"

namespace sortcert::cli {

enum class Command { kPrint, kProve, kEstimate, kInspect, kReport, kPlay, kArchive };

struct Request {
  Command command = Command::kPrint;
  std::string text;  // for kPrint: help, version, manual or completion

  // The start poset of prove and estimate: exactly one of these three.
  std::optional<int> elements;
  std::vector<int> merge;
  std::optional<std::string> poset;
  input::Settings reading;

  Options search;
  std::optional<std::string> output;
  bool force = false, json = false, quiet = false;

  std::string certificate;  // what the explaining tools read
  explain::InspectOptions inspect;
  explain::ReportOptions report;
  explain::PlayOptions play;
  explain::ArchiveOptions archive;
};

// Throws format::Error with kUsage.
Request parse_arguments(int argc, const char* const* argv);

}  // namespace sortcert::cli
