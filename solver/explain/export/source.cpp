// C and Python: the templates of templates/, filled with the tables and with a comment on what the function assumes.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "runtime/embedded.hpp"
#include "solver/explain/export/writers.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {

const runtime::EmbeddedFiles& program_templates();

namespace {

constexpr std::size_t kColumns = 79;

// A line break in place of each last space that keeps the lines within the columns.
std::string wrapped(std::string_view words, std::string_view first_margin, std::string_view margin) {
  std::string lines;
  for (std::string_view indent = first_margin; !words.empty(); indent = margin) {
    const std::size_t room = kColumns - indent.size();
    const std::size_t length = words.size() <= room ? words.size() : words.rfind(' ', room);
    lines += fmt::format("{}{}\n", indent, words.substr(0, length));
    words.remove_prefix(std::min(length + 1, words.size()));
  }
  return lines;
}

// A label is printable, and so holds no line break. Between quotes, it can neither end a line with a backslash nor
// begin a comment with a word that steers some tool.
std::string label_lines(std::string_view mark, int element, std::string_view label) {
  constexpr std::size_t kPieceBytes = 56;
  const auto continues_character = [](char byte) { return (byte & 0xc0) == 0x80; };
  std::string lines;
  for (std::string item = fmt::format("items[{}]", element); !label.empty(); item.clear()) {
    std::size_t length = std::min(kPieceBytes, label.size());
    while (length < label.size() && continues_character(label[length])) --length;
    lines += fmt::format("{}   {:9} \"{}\"\n", mark, item, label.substr(0, length));
    label.remove_prefix(length);
  }
  return lines;
}

// `mark` begins a comment that runs to the end of its line.
std::string header(const DecodedCertificate& certificate, const std::string& name, const std::string& mark) {
  const auto paragraph = [&](const std::string& words) { return mark + "\n" + wrapped(words, mark + " ", mark + " "); };
  const WidePoset& start = certificate.start;
  std::string text = fmt::format("{0} {1}, from the certificate with the SHA-256\n{0} {2}\n", mark, kSourceSignature,
                                 certificate.file.sha256);
  text += paragraph(fmt::format("{} sorts {} with at most {}.", name, counted(start.size, "item"),
                                counted(certificate.tree(Side::kStrategy).budget(), "comparison")));
  if (start.pairs() == 0) {
    text += paragraph("Equal items keep their order.");
  } else {
    text += paragraph(
        "It takes the following for granted and does not test it. If any of it is false, the items may not come out "
        "sorted. Equal items keep their order, unless a line here puts the later one first.");
    for (const auto& [u, v] : start.covers()) text += fmt::format("{}   items[{}] <= items[{}]\n", mark, u, v);
  }
  if (!certificate.file.certificate.start.names.empty()) {
    text += paragraph("The certificate's names for the items:");
    for (int v = 0; v < start.size; ++v) text += label_lines(mark, v, certificate.labels[v]);
  }
  return text;
}

struct Parts {
  std::string header;
  std::string steps{};
  std::string moves{};
};

std::string filled(std::string_view file, const Program& program, const std::string& name, const Parts& parts) {
  return replaced(program_templates().at(file), {{"{{header}}", parts.header},
                                                 {"{{name}}", name},
                                                 {"{{elements}}", std::to_string(program.moves.front().source.size())},
                                                 {"{{first_move}}", std::to_string(program.first_move)},
                                                 {"{{first_step}}", std::to_string(program.first_step)},
                                                 {"{{steps}}", parts.steps},
                                                 {"{{moves}}", parts.moves}});
}

}  // namespace

std::string as_c(const DecodedCertificate& certificate, const Program& program, const std::string& name) {
  Parts parts = {.header = header(certificate, name, "//")};
  for (const Program::Step& step : program.steps) {
    parts.steps += fmt::format("{{{},{},{{{}}},{{{}}}}},\n", step.first, step.second, fmt::join(step.next, ","),
                               fmt::join(step.move, ","));
  }
  for (const Relabelling& move : program.moves) {
    parts.moves += fmt::format("{{{:d},{{{}}}}},\n", move.dual, fmt::join(move.source, ","));
  }
  return filled("sort.c.in", program, name, parts);
}

std::string as_python(const DecodedCertificate& certificate, const Program& program, const std::string& name) {
  Parts parts = {.header = header(certificate, name, "#")};
  for (const Program::Step& step : program.steps) {
    parts.steps +=
        fmt::format("{} {} {} {}\n", step.first, step.second, fmt::join(step.next, " "), fmt::join(step.move, " "));
  }
  for (const Relabelling& move : program.moves) {
    parts.moves += wrapped(fmt::format("{:d} {}", move.dual, fmt::join(move.source, " ")), "", "  ");
  }
  return filled("sort.py.in", program, name, parts);
}

}  // namespace sortcert::explain
