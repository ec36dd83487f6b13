// A state has these lines, where a MARK is a number of keys and their checksum:
//
//   sortcheck state 2, NAUTY, CERTIFICATE
//   source DIGEST
//   tally SET SIZE SEEDED MILLISECONDS
//   share SET MARK MARK                     one for each rank: the file's end, and the sweep's place in it
//   checksum NUMBER
//
// Release 1.0.0 wrote two other forms, with the same keys, checksums and owners. That of sortcheck-mpi differs only in
// its first line, and in having no source. That of sortcheck has one row for each set:
//
//   SET MARK SIZE SEEDED MILLISECONDS       the row "cursor" has the sweep's place, and its time so far
#include "checker/fast/store/state.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "checker/fast/sets/hash.hpp"

namespace sortcert::checker {
namespace {

constexpr const char* kCurrentForm = "sortcheck state 2";
constexpr const char* kFirstMpiForm = "sortcheck-mpi 1.0.0";
constexpr const char* kFirstPlainForm = "sortcheck 1.0.0";
constexpr const char* kUnknownSource = "unknown";

std::istream& operator>>(std::istream& in, Prefix& prefix) { return in >> prefix.count >> prefix.checksum; }
std::istream& operator>>(std::istream& in, Tally& tally) {
  return in >> tally.size >> tally.seeded >> tally.milliseconds;
}

// A set's name goes into the names of files.
bool is_set_name(const std::string& name) {
  return name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") == std::string::npos;
}

bool read_lines(std::istream& in, State& state) {
  std::string kind;
  std::string name;
  while (in >> kind >> name) {
    if (!is_set_name(name)) return false;
    if (kind == "source") {
      state.sources.push_back(name);
    } else if (kind == "tally") {
      in >> state.tallies[name];
    } else if (kind == "share") {
      Share& share = state.shares[name].emplace_back();
      in >> share.end >> share.swept;
    } else {
      return false;
    }
  }
  return in.eof();
}

// The sweep under way reads the set that was finished last: the lowest obligations, or else the highest layer.
std::string last_finished(const State& state) {
  for (int r = 0; r <= format::kMaxRefutationBudget; ++r) {
    std::string name = fmt::format("obligations{}", r);
    if (state.tallies.contains(name)) return name;
  }
  int r = 0;
  while (state.tallies.contains(fmt::format("layer{}", r + 1))) ++r;
  return fmt::format("layer{}", r);
}

bool read_first_plain_rows(std::istream& in, State& state) {
  Prefix cursor;
  std::string name;
  Prefix prefix;
  Tally tally;
  while (in >> name >> prefix >> tally) {
    if (!is_set_name(name)) return false;
    if (name == "cursor") {
      cursor = prefix;
      state.tallies[kSpilled] = tally;
    } else {
      state.tallies.emplace(name, tally);
      if (prefix.count > 0) state.shares[name] = {{.end = prefix, .swept = {}}};
    }
  }
  const auto source = state.shares.find(last_finished(state));
  if (source != state.shares.end()) source->second.front().swept = cursor;
  return in.eof();
}

}  // namespace

std::string checksum_line(const std::string& lines) {
  return fmt::format("checksum {}\n", hash(std::vector<Word>(lines.begin(), lines.end()), kChecksumSalt));
}

std::string State::text() const {
  std::string lines = fmt::format("{}, {}, {}\n", kCurrentForm, nauty, certificate);
  for (const std::string& source : sources) lines += fmt::format("source {}\n", source);
  for (const auto& [set, tally] : tallies) {
    lines += fmt::format("tally {} {} {} {}\n", set, tally.size, tally.seeded, tally.milliseconds);
  }
  for (const auto& [set, by_rank] : shares) {
    for (const auto& [end, swept] : by_rank) {
      lines += fmt::format("share {} {} {} {} {}\n", set, end.count, end.checksum, swept.count, swept.checksum);
    }
  }
  return lines + checksum_line(lines);
}

std::optional<State> State::parse(const std::string& text) {
  const std::string lines = text.substr(0, text.rfind("checksum "));
  if (text != lines + checksum_line(lines)) return std::nullopt;

  State state;
  std::string form;
  std::istringstream in(lines);
  in.exceptions(std::ios::badbit);  // a lack of memory must not pass for damage
  std::getline(in, form, ',').ignore();
  std::getline(in, state.nauty, ',').ignore();
  std::getline(in, state.certificate);
  if (form == kFirstPlainForm || form == kFirstMpiForm) {
    state.nauty = state.nauty.substr(0, state.nauty.find(" ("));  // its word size, on which keys do not depend
    state.sources = {kUnknownSource};
  } else if (form != kCurrentForm) {
    return std::nullopt;
  }
  const bool whole = form == kFirstPlainForm ? read_first_plain_rows(in, state) : read_lines(in, state);
  if (!whole) return std::nullopt;
  return state;
}

}  // namespace sortcert::checker
