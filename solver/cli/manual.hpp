// The man page and the completion script, from a description of the command line.
#pragma once

#include <string>
#include <vector>

namespace sortcert::cli {

struct Page {
  struct Entry {
    std::vector<std::string> flags;  // none for a positional argument
    std::string value;               // what it takes, such as FILE or a|b; empty for a switch
    std::string help;
    bool required = false;
  };

  std::string name, help;
  std::string examples;  // a heading, then one to a line
  std::vector<Entry> entries;
  std::vector<Page> commands;
};

std::string man_page(const Page& program);
std::string bash_completion(const Page& program);

}  // namespace sortcert::cli
