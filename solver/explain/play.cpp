#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <istream>
#include <limits>
#include <numeric>
#include <ostream>

#include "solver/explain/explain.hpp"
#include "solver/explain/players.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::explain {
namespace {

constexpr int kMaxLineBytes = 4096;

std::string_view trimmed(std::string_view text, std::string_view blanks = " \t\r") {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

// What both games share: the positions so far, and the commands that are not moves.
class Game {
 public:
  Game(const Poset& start, int budget, std::vector<std::string> labels, std::istream& in, std::ostream& out)
      : history_{{start, budget}}, labels_(std::move(labels)), in_(in), out_(out) {}

  [[nodiscard]] const Poset& known() const { return history_.back().first; }
  [[nodiscard]] int level() const { return history_.back().second; }
  [[nodiscard]] std::size_t moves() const { return history_.size() - 1; }
  [[nodiscard]] bool abandoned() const { return abandoned_; }
  [[nodiscard]] const std::string& label(int v) const { return labels_[v]; }

  void learn(int lower, int upper, int level) { history_.emplace_back(known().with(lower, upper), level); }
  void show() { out_ << "Known: " << relations(known(), labels_) << '\n'; }

  // The user's move, or nothing if the line was blank or a command.
  std::optional<std::string> read(const std::string& prompt) {
    out_ << prompt << std::flush;
    if (!out_) fail(Status::kResources, "cannot write the output");
    const std::string line = next_line();
    if (line == "quit") {
      abandoned_ = true;
      out_ << fmt::format("\nStopped after {}.\n", counted(moves(), "comparison"));
      show();
    } else if (line == "undo") {
      if (moves() > 0) history_.pop_back();
    } else if (line == "show") {
      show();
    } else if (!line.empty()) {
      return line;
    }
    return std::nullopt;
  }

  // One linear extension of the poset.
  [[nodiscard]] std::string order(const Poset& poset) const {
    std::vector<int> elements(poset.size);
    std::iota(elements.begin(), elements.end(), 0);
    std::ranges::stable_sort(elements, {}, [&](int v) { return std::popcount(poset.below[v]); });
    std::string text;
    for (const int v : elements) text += (text.empty() ? "" : " < ") + labels_[v];
    return text;
  }

  // Labels may hold the separators themselves, so every place to split the line is tried.
  [[nodiscard]] std::optional<std::pair<int, int>> pair_in(std::string_view line) const {
    for (std::size_t at = 0; (at = line.find_first_of(" \t,<>?", at)) != std::string_view::npos; ++at) {
      const auto u = element(line.substr(0, at));
      auto v = element(line.substr(at + 1));
      if (u && !v) v = element(trimmed(line.substr(at), " \t,<>?"));
      if (u && v && *u != *v) return std::pair(*u, *v);
    }
    return std::nullopt;
  }

 private:
  std::string next_line() {
    std::string line(kMaxLineBytes + 1, '\0');
    in_.getline(line.data(), std::ssize(line));
    if (in_.bad() || in_.gcount() == 0) return "quit";
    if (in_.fail()) {
      in_.clear();
      in_.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
      out_ << fmt::format("That line is longer than {} bytes.\n", kMaxLineBytes);
      return "";
    }
    line.resize(line.find('\0'));
    return std::string(trimmed(line));
  }

  [[nodiscard]] std::optional<int> element(std::string_view text) const {
    const std::string wanted = printable(trimmed(text));
    for (int v = 0; v < known().size; ++v) {
      if (wanted == fmt::format("#{}", v)) return v;
    }
    const auto named = std::ranges::find(labels_, wanted);
    return named == labels_.end() ? std::nullopt : std::optional(static_cast<int>(named - labels_.begin()));
  }

  std::vector<std::pair<Poset, int>> history_;  // the poset and its level after each move
  std::vector<std::string> labels_;
  std::istream& in_;
  std::ostream& out_;
  bool abandoned_ = false;
};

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

void introduce_adversary(const Subject& subject, Game& game, std::ostream& out) {
  const int size = subject.start.size;
  out << fmt::format("Try to sort {} in {}. The certificate says that you cannot.\nElements:", counted(size, "element"),
                     counted(game.level(), "comparison"));
  const bool named = !subject.file.certificate.start.names.empty();
  for (int v = 0; v < size; ++v) out << (named ? fmt::format("\n  #{} ", v) : " ") << game.label(v);
  out << '\n';
  if (subject.start.pairs() != 0) game.show();
  out << "Type two elements to compare them, or show, undo or quit.\n";
  if (!subject.layers().empty()) out << "The adversary first derives its layers, as the backward search did.\n";
  out.flush();
}

void conclude_adversary(const Game& game, std::ostream& out) {
  const Poset& known = game.known();
  if (known.is_chain()) {
    fail(Status::kRejected, fmt::format("the refutation is wrong: its adversary let {} sort the elements",
                                        counted(game.moves(), "comparison")));
  }
  int open = 0;
  while (!known.is_comparison(open / known.size, open % known.size)) ++open;
  const int u = open / known.size, v = open % known.size;
  out << fmt::format("Not sorted: after {}, {} fit every answer. Here are two:\n  order {}\n  order {}\n",
                     counted(game.moves(), "comparison"), counted(extensions(known), "order"),
                     game.order(known.with(u, v)), game.order(known.with(v, u)));
}

void play_adversary(const Subject& subject, const Options& options, std::istream& in, std::ostream& out) {
  Game game(subject.start, subject.refutation->budget(), subject.labels, in, out);
  introduce_adversary(subject, game, out);
  const Adversary adversary(subject, options);
  while (game.level() > 0 && !game.known().is_chain()) {
    const auto line = game.read(fmt::format("{} left> ", game.level()));
    if (game.abandoned()) return;
    if (!line) continue;
    const auto pair = game.pair_in(*line);
    if (!pair) {
      out << fmt::format("Name two different elements, as in: {} {}\n", game.label(0), game.label(1));
      continue;
    }
    auto [u, v] = *pair;
    if (game.known().less(v, u)) std::swap(u, v);
    if (game.known().less(u, v)) {
      out << fmt::format("You know already that {} < {}. That one was free.\n", game.label(u), game.label(v));
      continue;
    }
    const Adversary::Answer answer = adversary.answer(game.known(), game.level(), u, v);
    game.learn(answer.lower, answer.upper, game.level() - 1);
    const Count orders = extensions(game.known());
    out << fmt::format("Answer: {} < {}  ({}; {} left)\n", game.label(answer.lower), game.label(answer.upper),
                       words_for(answer.reason), counted(orders, "order"));
  }
  conclude_adversary(game, out);
}

void play_strategy(const Subject& subject, const std::vector<std::string>& items, std::istream& in, std::ostream& out) {
  const int size = subject.start.size, budget = subject.tree(Side::kStrategy).budget();
  if (!items.empty() && std::ssize(items) != size) {
    fail(Status::kUsage,
         fmt::format("the certificate's strategy sorts {}, not {}", counted(size, "item"), items.size()));
  }
  const Sorter sorter(subject);
  Game game(subject.start, budget, items.empty() ? subject.labels : labels_for(size, items), in, out);
  out << fmt::format("Sorting {} with at most {}. Answer y or n, or type show, undo or quit.\n", counted(size, "item"),
                     counted(budget, "question"));
  if (subject.start.pairs() != 0) game.show();
  while (!game.known().is_chain()) {
    const auto [u, v, level] = sorter.ask(game.known(), game.level());
    const auto line =
        game.read(fmt::format("{}. Does {} come before {}? ", game.moves() + 1, game.label(u), game.label(v)));
    if (game.abandoned()) return;
    if (line == "y" || line == "Y" || line == "yes") {
      game.learn(u, v, level - 1);
    } else if (line == "n" || line == "N" || line == "no") {
      game.learn(v, u, level - 1);
    } else if (line) {
      out << "Answer y or n.\n";
    }
  }
  out << fmt::format("\nSorted with {}: {}\n", counted(game.moves(), "question"), game.order(game.known()));
}

}  // namespace

void play(const std::string& path, const PlayOptions& options, std::istream& in, std::ostream& out) {
  if (path == "-") fail(Status::kUsage, "play reads your moves from standard input, so the certificate must be a file");
  const Subject subject(path);
  if (options.sort || !options.items.empty() || !subject.refutation) {
    play_strategy(subject, options.items, in, out);
  } else if (subject.start.is_chain()) {
    fail(Status::kRejected, "the refutation is wrong: the start poset is a chain");
  } else {
    play_adversary(subject, options.search, in, out);
  }
}

}  // namespace sortcert::explain
