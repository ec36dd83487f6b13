// The file of --poset, which holds one poset or a stream of many. It is opened once, since it may be a pipe.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "format/error.hpp"
#include "format/stream.hpp"
#include "solver/input/input.hpp"

namespace sortcert::cli {

// Every member throws Error, with kBadInput and the file's name if the file is at fault.
class PosetFile {
 public:
  struct Entry {
    std::uint64_t line = 0;
    std::string code;  // its digraph6
    WidePoset poset;
  };

  // "-" is standard input. Reads one byte past the limit on one file at most, so a stream may have any length.
  PosetFile(const std::string& path, input::Settings settings);

  [[nodiscard]] input::Reading only_poset() const;

  // Whether it is digraph6, and goes on after its first digraph.
  [[nodiscard]] bool holds_many() const;

  // The next digraph, or nothing at the end.
  std::optional<Entry> next();

  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  [[nodiscard]] bool is_long() const { return bytes_.size() > input::kMaxBytes; }
  [[nodiscard]] std::string opening() const;
  [[noreturn]] void fail(const Error& error, std::uint64_t line = 0) const;
  void check_reading() const;
  std::optional<std::string> next_line();

  std::string name_;
  std::string suffix_;
  input::Settings settings_;
  Stream owned_;
  std::FILE* stream_ = nullptr;
  std::string bytes_;                  // the first of the file
  std::optional<std::string> opened_;  // opening(), once next() has been called
  std::size_t taken_ = 0;              // from opened_
  std::uint64_t line_ = 0;
};

}  // namespace sortcert::cli
