// A certificate as the tools need it: its start as a poset, labels that are safe to show, and both trees decoded.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "format/file.hpp"
#include "solver/explain/tree.hpp"

namespace sortcert::explain {

struct DecodedCertificate {
  // Both throw Error: kBadInput from the reader, kRejected for a misshapen tree or contradictory bounds.
  explicit DecodedCertificate(const std::string& path);
  explicit DecodedCertificate(format::File contents);

  [[nodiscard]] const Tree& tree(Side side) const;  // throws Error with kUsage if it is absent
  [[nodiscard]] const std::vector<format::Layer>& layers() const;
  [[nodiscard]] std::string statement() const;  // as the checker would word it

  format::File file;
  WidePoset start;  // with a refutation, it also fits a Poset
  std::vector<std::string> labels;
  std::optional<Tree> refutation;
  std::optional<Tree> strategy;
};

// Printable, distinct and non-empty labels for `size` elements: their names, or their numbers if there are no names.
std::vector<std::string> labels_for(int size, const std::vector<std::string>& names);

// The Hasse edges, as "a < b, a < c", or "none".
std::string relations(const WidePoset& poset, const std::vector<std::string>& labels);

}  // namespace sortcert::explain
