#include "solver/cli/poset_file.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <sstream>

#include "runtime/error.hpp"
#include "solver/input/text.hpp"

namespace sortcert::cli {

PosetFile::PosetFile(const std::string& path, input::Settings settings)
    : name_(path == "-" ? "standard input" : path),
      suffix_(std::filesystem::path(path).extension()),
      settings_(std::move(settings)),
      bytes_(input::kMaxBytes + 1, '\0') {
  if (path != "-") owned_.reset(std::fopen(path.c_str(), "rbe"));
  stream_ = path == "-" ? stdin : owned_.get();
  if (stream_ != nullptr) bytes_.resize(std::fread(bytes_.data(), 1, bytes_.size(), stream_));
  check_reading();
}

input::Reading PosetFile::only_poset() const {
  try {
    return input::parse(bytes_, settings_, suffix_);
  } catch (const Error& error) {
    fail(error);
  }
}

bool PosetFile::holds_many() const {
  const std::string text = opening();
  if (input::declared_format(text, settings_, suffix_) != input::Format::kDigraph6) return false;
  std::istringstream lines(text);
  int digraphs = 0;
  for (std::string line; digraphs < 2 && std::getline(lines, line);) digraphs += input::code_on(line).empty() ? 0 : 1;
  return digraphs == 2 || is_long();
}

std::optional<PosetFile::Entry> PosetFile::next() {
  if (!opened_) opened_ = opening();
  while (const std::optional<std::string> line = next_line()) {
    const std::string code = input::code_on(*line);
    if (code.empty()) continue;
    try {
      return Entry{.line = line_, .code = code, .poset = input::poset_of_code(code)};
    } catch (const Error& error) {
      fail(error, line_);
    }
  }
  return std::nullopt;
}

// The text of a whole file. A longer stream is taken as the ASCII that nauty writes.
std::string PosetFile::opening() const {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (is_long()) return bytes_.substr(bytes_.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
  try {
    return input::decode(bytes_, settings_.encoding).utf8;
  } catch (const Error& error) {
    fail(error);
  }
}

std::optional<std::string> PosetFile::next_line() {
  std::string line;
  ++line_;
  while (line.size() <= input::kMaxBytes) {
    const int byte = taken_ < opened_->size() ? static_cast<unsigned char>((*opened_)[taken_++]) : std::getc(stream_);
    if (byte == EOF) check_reading();
    if (byte == EOF && line.empty()) return std::nullopt;
    if (byte == EOF || byte == '\n') return line;
    line += static_cast<char>(byte);
  }
  fail(Error(Status::kBadInput, fmt::format("a line may have {} bytes at most", input::kMaxBytes)), line_);
}

void PosetFile::check_reading() const {
  if (stream_ != nullptr && std::ferror(stream_) == 0) return;
  runtime::require_io(errno != ENOMEM && errno != EMFILE && errno != ENFILE, "read", name_);
  fail(Error(Status::kBadInput, std::strerror(errno)));
}

void PosetFile::fail(const Error& error, std::uint64_t line) const {
  if (error.status != Status::kBadInput) throw error;
  throw Error(error.status,
              fmt::format("{}: {}{}", name_, line > 0 ? fmt::format("line {}: ", line) : "", error.what()));
}

}  // namespace sortcert::cli
