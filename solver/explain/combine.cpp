// Layers, obligations and shared nodes are all sets of classes, so a proof holds for any labelling of its start once
// the elements that its nodes name are relabelled.
#include "solver/explain/combine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

#include "format/statement.hpp"
#include "solver/explain/classes.hpp"
#include "solver/explain/decoded.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

struct Source {
  std::string path;
  WidePoset start;
  format::Certificate certificate;
};

Source source_at(const std::string& path) {
  try {
    DecodedCertificate decoded(path);
    return {.path = path, .start = decoded.start, .certificate = std::move(decoded.file.certificate)};
  } catch (const Error& error) {
    if (error.status != Status::kRejected) throw;  // the reader names the file itself
    fail(error.status, fmt::format("{}: {}", path, error.what()));
  }
}

std::string described(const WidePoset& start) {
  if (start.pairs() == 0) return counted(start.size, "unrelated element");
  return fmt::format("{} with {}", counted(start.size, "element"), counted(start.pairs(), "related pair"));
}

// For each element of the source's start, its label in the model's.
std::vector<std::uint8_t> labels_in(const Source& model, const Source& source) {
  if (source.start == model.start) return Relabelling::identity(model.start.size).source;
  const std::optional<Relabelling> relabelling = relabelling_between(model.start, source.start);
  if (relabelling && !relabelling->dual) return relabelling->source;
  std::string how = fmt::format("{}, against {}", described(source.start), described(model.start));
  if (described(source.start) == described(model.start)) how = "no relabelling turns one into the other";
  if (relabelling) how = "each is the other upside down";
  fail(Status::kBadInput, fmt::format("{} has another start than {}: {}", source.path, model.path, how));
}

void relabel(std::vector<format::Node>& nodes, const std::vector<std::uint8_t>& labels) {
  for (format::Node& node : nodes) {
    node.u = labels[node.u];
    node.v = labels[node.v];
  }
}

}  // namespace

Combined combine(const std::vector<std::string>& paths) {
  assert(!paths.empty());
  std::vector<Source> sources(paths.size());
  std::ranges::transform(paths, sources.begin(), source_at);
  const auto named = std::ranges::find_if(sources, [](const Source& s) { return !s.certificate.start.names.empty(); });
  const Source& model = named == sources.end() ? sources.front() : *named;

  Combined combined;
  format::Certificate& best = combined.certificate;
  best.start = model.certificate.start;
  for (Source& source : sources) {
    const std::vector<std::uint8_t> labels = labels_in(model, source);
    auto& [start, refutation, strategy] = source.certificate;
    if (refutation && (!best.refutation || refutation->budget > best.refutation->budget)) {
      relabel(refutation->nodes, labels);
      best.refutation = std::move(refutation);
      combined.refutation_from = source.path;
    }
    if (strategy && (!best.strategy || strategy->budget < best.strategy->budget)) {
      relabel(strategy->nodes, labels);
      best.strategy = std::move(strategy);
      combined.strategy_from = source.path;
    }
  }
  if (best.refutation && best.strategy && best.refutation->budget >= best.strategy->budget) {
    fail(Status::kRejected,
         fmt::format("{0} claims {1} > {2}, and {3} claims {1} <= {4}: one of them is wrong, and sortcheck says which",
                     combined.refutation_from, format::statement_of(best).subject, best.refutation->budget,
                     combined.strategy_from, best.strategy->budget));
  }
  return combined;
}

}  // namespace sortcert::explain
