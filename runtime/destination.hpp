// The file that a command is to write. Whatever can be known to fail is refused before the work, not after it.
#pragma once

#include <string>
#include <string_view>

namespace sortcert::runtime {

class Destination {
 public:
  // A command replaces a file of the kind that it writes, and any other only by force.
  struct Kind {
    std::string_view name;    // "certificate"
    std::string_view suffix;  // ".cert"
    bool binary;              // and so unfit for a terminal
    bool (*is_one)(const std::string& path);
  };

  // "-" is standard output, as is any link to it.
  Destination(const Kind& kind, const std::string& path, bool force);

  // Throws Error: kUsage if the path is `input`, which the command reads.
  void spare(const std::string& input) const;

  // Throws Error: kUsage if a file of another kind would be replaced, kResources if the place cannot be written.
  void check() const;

  // If the place has been taken since check(), the bytes are kept beside it and the error says where.
  void write(std::string_view bytes) const;

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] bool is_standard_output() const { return path_ == "-"; }
  [[nodiscard]] bool is_stream() const;  // standard output, a pipe or a device

 private:
  [[nodiscard]] bool is_taken() const;
  void try_writing() const;

  Kind kind_;
  std::string path_;
  bool force_;
};

}  // namespace sortcert::runtime
