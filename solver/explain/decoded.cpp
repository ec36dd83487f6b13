// Decodes a certificate, and refuses one whose parts do not fit together.
#include "solver/explain/decoded.hpp"

#include <fmt/format.h>

#include <set>

#include "format/statement.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

format::File read_certificate(const std::string& path) {
  try {
    return format::read(path);
  } catch (const Error& error) {
    fail(error.status, error.what());  // the message quotes the path, which is a user's text
  }
}

WidePoset start_of(const format::Start& start) {
  try {
    return WidePoset::from_below(start.below);
  } catch (const Error& error) {
    fail(Status::kRejected, fmt::format("the start is not a poset: {}", error.what()));
  }
}

}  // namespace

DecodedCertificate::DecodedCertificate(const std::string& path) : DecodedCertificate(read_certificate(path)) {}

DecodedCertificate::DecodedCertificate(format::File contents)
    : file(std::move(contents)),
      start(start_of(file.certificate.start)),
      labels(labels_for(start.size, file.certificate.start.names)) {
  const format::Certificate& certificate = file.certificate;
  if (certificate.refutation) refutation.emplace(start, *certificate.refutation);
  if (certificate.strategy) strategy.emplace(start, *certificate.strategy);
  if (!refutation && !strategy) fail(Status::kRejected, "the certificate claims nothing");
  if (refutation && strategy && refutation->budget() >= strategy->budget()) {
    fail(Status::kRejected,
         fmt::format("the certificate contradicts itself: it refutes a budget of {} and has a strategy for {}",
                     refutation->budget(), strategy->budget()));
  }
}

const Tree& DecodedCertificate::tree(Side side) const {
  const std::optional<Tree>& wanted = side == Side::kRefutation ? refutation : strategy;
  if (!wanted) {
    fail(Status::kUsage, fmt::format("the certificate has no {}: it claims {}", name_of(side), statement()));
  }
  return *wanted;
}

const std::vector<format::Layer>& DecodedCertificate::layers() const {
  static const std::vector<format::Layer> none;
  return refutation ? file.certificate.refutation->layers : none;
}

std::string DecodedCertificate::statement() const { return format::statement_of(file.certificate).text(); }

std::vector<std::string> labels_for(int size, const std::vector<std::string>& names) {
  std::vector<std::string> labels(size);
  for (int v = 0; v < size; ++v) labels[v] = names.empty() ? std::to_string(v) : printable(names.at(v));
  const std::set<std::string> distinct(labels.begin(), labels.end());
  if (distinct.size() < labels.size() || distinct.contains("")) {
    for (int v = 0; v < size; ++v) labels[v] += fmt::format("#{}", v);
  }
  return labels;
}

std::string relations(const WidePoset& poset, const std::vector<std::string>& labels) {
  std::string text;
  for (const auto& [u, v] : poset.covers()) {
    text += fmt::format("{}{} < {}", text.empty() ? "" : ", ", labels[u], labels[v]);
  }
  return text.empty() ? "none" : text;
}

}  // namespace sortcert::explain
