// The two games: the user asks the adversary, or the strategy asks the user.
#include <fmt/format.h>

#include <ostream>

#include "solver/explain/explain.hpp"
#include "solver/explain/play/adversary.hpp"
#include "solver/explain/play/dialogue.hpp"
#include "solver/explain/strategy_graph.hpp"
#include "solver/explain/text.hpp"
#include "solver/explain/waiting.hpp"

namespace sortcert::explain {
namespace {

const char* words_for(Adversary::Reason reason) {
  switch (reason) {
    case Adversary::Reason::kCounting:
      return "closed by counting";
    case Adversary::Reason::kExcluded:
      return "excluded by the layers";
    case Adversary::Reason::kLemma:
      return "a lemma";
    default:
      return "the default answer";
  }
}

void introduce_adversary(const DecodedCertificate& certificate, Dialogue& dialogue, std::ostream& out) {
  const int size = certificate.start.size;
  out << fmt::format("Try to sort {} in {}. The certificate says that you cannot.\nElements:", counted(size, "element"),
                     counted(certificate.refutation->budget(), "comparison"));
  const bool named = !certificate.file.certificate.start.names.empty();
  for (int v = 0; v < size; ++v) out << (named ? fmt::format("\n  #{} ", v) : " ") << dialogue.label(v);
  out << '\n';
  if (certificate.start.pairs() != 0) dialogue.show();
  out << "Type two elements to compare them, or show, undo or quit.\n";
  if (!certificate.layers().empty()) out << "The adversary first derives its layers, as the backward search did.\n";
  out.flush();
}

void conclude_adversary(const Dialogue& dialogue, std::ostream& out) {
  const WidePoset& known = dialogue.known();
  if (known.is_chain()) {
    fail(Status::kRejected, fmt::format("the refutation is wrong: its adversary let {} sort the elements",
                                        counted(dialogue.moves(), "comparison")));
  }
  int open = 0;
  while (!known.is_comparison(open / known.size, open % known.size)) ++open;
  const int u = open / known.size;
  const int v = open % known.size;
  out << fmt::format("Not sorted: after {}, {} fit every answer. Here are two:\n  order {}\n  order {}\n",
                     counted(dialogue.moves(), "comparison"), counted(extensions(Poset::from(known)), "order"),
                     dialogue.order(known.with(u, v)), dialogue.order(known.with(v, u)));
}

Adversary prepared_adversary(const DecodedCertificate& certificate, const PlayOptions& options) {
  if (!options.progress) return {certificate, options.search};
  runtime::ProgressDisplay display({.step = "indexing the lemmas"});
  RunOptions search = options.search;
  if (options.show_layers) search.progress = [&](const Progress& step) { options.show_layers(step, display); };
  return {certificate, search};
}

void play_adversary(const DecodedCertificate& certificate, const PlayOptions& options, std::istream& in,
                    std::ostream& out) {
  const int budget = certificate.refutation->budget();
  Dialogue dialogue(certificate.start, certificate.labels, in, out);
  introduce_adversary(certificate, dialogue, out);
  const Adversary adversary = prepared_adversary(certificate, options);
  while (dialogue.moves() < budget && !dialogue.known().is_chain()) {
    const int level = budget - dialogue.moves();
    const auto line = dialogue.read(fmt::format("{} left> ", level));
    if (dialogue.abandoned()) return;
    if (!line) continue;
    const auto pair = dialogue.pair_in(*line);
    if (!pair) {
      out << fmt::format("Name two different elements, as in: {} {}\n", dialogue.label(0), dialogue.label(1));
      continue;
    }
    const Poset known = Poset::from(dialogue.known());
    auto [u, v] = *pair;
    if (known.less(v, u)) std::swap(u, v);
    if (known.less(u, v)) {
      out << fmt::format("You know already that {} < {}. That one was free.\n", dialogue.label(u), dialogue.label(v));
      continue;
    }
    const Adversary::Answer answer = adversary.answer(known, level, u, v);
    dialogue.learn(answer.lower, answer.upper);
    const Count orders = extensions(known.with(answer.lower, answer.upper));
    out << fmt::format("Answer: {} < {}  ({}; {} left)\n", dialogue.label(answer.lower), dialogue.label(answer.upper),
                       words_for(answer.reason), counted(orders, "order"));
  }
  conclude_adversary(dialogue, out);
}

std::optional<bool> yes_or_no(const std::string& line) {
  if (line == "y" || line == "Y" || line == "yes") return true;
  if (line == "n" || line == "N" || line == "no") return false;
  return std::nullopt;
}

void play_strategy(const DecodedCertificate& certificate, const PlayOptions& options, std::istream& in,
                   std::ostream& out) {
  const int size = certificate.start.size;
  const Tree& tree = certificate.tree(Side::kStrategy);
  const std::vector<std::string>& items = options.items;
  if (!items.empty() && std::ssize(items) != size) {
    fail(Status::kUsage,
         fmt::format("the certificate's strategy sorts {}, not {}", counted(size, "item"), items.size()));
  }
  const auto graph = with_status(options.progress, "resolving the strategy", [&] { return StrategyGraph(tree); });
  Dialogue dialogue(certificate.start, items.empty() ? certificate.labels : labels_for(size, items), in, out);
  out << fmt::format("Sorting {} with at most {}. Answer y or n, or type show, undo or quit.\n", counted(size, "item"),
                     counted(tree.budget(), "question"));
  if (certificate.start.pairs() != 0) dialogue.show();
  std::vector<StrategyWalk> positions = {StrategyWalk(graph)};  // after each move
  while (!dialogue.known().is_chain()) {
    positions.erase(positions.begin() + dialogue.moves() + 1, positions.end());  // those that were undone
    StrategyWalk walk = positions.back();
    const auto [u, v] = walk.question();
    const auto line = dialogue.read(
        fmt::format("{}. Does {} come before {}? ", dialogue.moves() + 1, dialogue.label(u), dialogue.label(v)));
    if (dialogue.abandoned()) return;
    if (!line) continue;
    const std::optional<bool> less = yes_or_no(*line);
    if (!less) {
      out << "Answer y or n.\n";
      continue;
    }
    dialogue.learn(*less ? u : v, *less ? v : u);
    walk.answer(*less);
    positions.push_back(walk);
  }
  out << fmt::format("\nSorted with {}: {}\n", counted(dialogue.moves(), "question"), dialogue.order(dialogue.known()));
}

}  // namespace

void play(const std::string& path, const PlayOptions& options, std::istream& in, std::ostream& out) {
  if (path == "-") fail(Status::kUsage, "play reads your moves from standard input, so the certificate must be a file");
  const auto certificate =
      with_status(options.progress, "reading the certificate", [&] { return DecodedCertificate(path); });
  if (options.sort || !options.items.empty() || !certificate.refutation) {
    play_strategy(certificate, options, in, out);
  } else if (certificate.start.is_chain()) {
    fail(Status::kRejected, "the refutation is wrong: the start poset is a chain");
  } else {
    play_adversary(certificate, options, in, out);
  }
}

}  // namespace sortcert::explain
