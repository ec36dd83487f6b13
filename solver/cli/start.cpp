#include "solver/cli/start.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <filesystem>

namespace sortcert::cli {

void StartArguments::declare(Arguments& arguments) {
  constexpr int kMost = WidePoset::kCapacity;
  arguments.value("N", "", "Start from N elements, nothing known about them", [this](const std::string& word) {
    std::error_code absent;
    if (word.find_first_not_of("0123456789") != std::string::npos && std::filesystem::exists(word, absent)) {
      usage_error(fmt::format("'{0}' is no number of elements; to start from that file, give --poset {0}", word));
    }
    elements_ = whole_number("N", word, 1, kMost);
  });
  arguments.values("--merge", "M N", "Start from two chains of M and N elements", 2, [this](const auto& lengths) {
    for (const std::string& length : lengths) merge_.push_back(whole_number("--merge", length, 1, kMost - 1));
    if (merge_[0] + merge_[1] > kMost) {
      usage_error(fmt::format("--merge: the two chains may have {} elements together at most", int{kMost}));
    }
  });
  const Argument file =
      arguments.path("--poset", "FILE",
                     "Start from the poset in FILE (- is standard input): lines such as "
                     "a < b < c, a CSV or TSV table, a list of pairs, a matrix, JSON, DOT or digraph6",
                     file_);
  arguments
      .choice<input::Format>("--format", "relations|table|dot|digraph6|pairs|matrix|json",
                             "The format of that file (default: from its text and suffix)", settings_.format)
      .needs(file);
  arguments
      .value("--encoding", "NAME", "Its encoding, such as latin2 or Shift_JIS (default: UTF-8, UTF-16 or Windows-1252)",
             [this](const std::string& name) { settings_.encoding = name; })
      .needs(file);
  arguments
      .number("--header", "LINE", "The line of a table's header, or 0 if every row is data (default: from the text)",
              settings_.header, 0, static_cast<int>(input::kMaxBytes))
      .needs(file);
}

void StartArguments::check() const {
  const int starts = (elements_ ? 1 : 0) + (merge_.empty() ? 0 : 1) + (file_ ? 1 : 0);
  if (starts != 1) usage_error("give one start: N, --merge M N or --poset FILE, as in 'sortcert prove 13'");
  const input::Format format = settings_.format.value_or(input::Format::kTable);
  const bool has_rows =
      format == input::Format::kTable || format == input::Format::kPairs || format == input::Format::kJson;
  if (settings_.header && !has_rows) {
    usage_error("--header is for --format table, pairs or json");
  }
}

PosetFile* StartArguments::poset_file() const {
  check();
  if (file_ && !opened_) opened_ = std::make_shared<PosetFile>(*file_, settings_);
  return opened_.get();
}

Start StartArguments::read(runtime::Ranks& ranks) const {
  check();
  Start start;
  if (!file_) {
    start.poset = elements_ ? WidePoset::antichain(*elements_) : WidePoset::two_chains(merge_[0], merge_[1]);
    return start;
  }
  std::vector<std::uint64_t> below;
  if (ranks.leads()) {
    constexpr std::array kFormats{"relations", "a table", "DOT", "digraph6", "pairs", "a matrix", "JSON"};
    const input::Reading reading = poset_file()->only_poset();
    below = reading.poset.masks();
    start.names = reading.names;
    start.notes = reading.notes;
    start.origin = fmt::format("{} in {}", kFormats.at(static_cast<std::size_t>(reading.format)), reading.encoding);
  }
  ranks.broadcast(below);
  start.poset = WidePoset::from_below(below);
  return start;
}

std::string StartArguments::default_certificate() const {
  if (elements_) return fmt::format("s{}.cert", *elements_);
  if (!file_) return fmt::format("merge-{}-{}.cert", merge_[0], merge_[1]);
  return (*file_ == "-" ? "poset" : std::filesystem::path(*file_).stem().string()) + ".cert";
}

void echo(const Start& start, const Console& console) {
  const auto covers = start.poset.covers();
  if (!start.origin.empty()) {
    console.comment("read " + start.origin);
    for (const std::string& note : start.notes) console.comment(note);
    std::vector<std::string> names;
    for (const std::string& name : start.names) {
      names.push_back(name.find_first_of(" ,;<>") == std::string::npos ? name : '"' + name + '"');
    }
    std::vector<std::string> relations;
    for (const auto& [lower, upper] : covers) relations.push_back(names[lower] + " < " + names[upper]);
    console.comment(fmt::format("elements: {}", fmt::join(names, ", ")));
    if (!covers.empty()) console.comment(fmt::format("relations: {}", fmt::join(relations, "; ")));
  }
}

}  // namespace sortcert::cli
