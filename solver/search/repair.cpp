#include "solver/search/repair.hpp"

#include "solver/search/state.hpp"

namespace sortcert {
namespace {

constexpr Word kNoNode = ~Word{0};

ByHome<KeyTable> empty_tables(const Homes& homes) { return {homes.count(), {KeyTable(homes.team.width)}}; }

// In the home of an answer to `parent`, which lies at `level`.
void note_answer(std::vector<RepairedLevel>& levels, int level, std::uint32_t local, Key parent, Key answer, Word node,
                 bool lemma) {
  append(levels[level].edges[local], parent);
  levels[level].log.add_answer(levels[level].edges[local], hash(answer), true);
  if (lemma) levels[level - 1].lemmas[local].insert(answer);
  if (node != kNoNode) levels[level - 1].needed[local].push_back(node);
}

ByHome<Keys> find_suspects(Passes& passes, const Homes& homes, const EdgeLog& log, int level,
                           const ByHome<KeyTable>& sortable) {
  Mail mail(homes);
  log.find_parents(passes, homes, SweepState::at(passes.store, level).edges, {}, sortable,
                   [&](int worker, Key parent) { mail.send(worker, homes.of(parent), {}, parent); });
  mail.deliver();
  const std::size_t width = homes.team.width;
  ByHome<Keys> suspects(homes.count(), {{.width = width}});
  homes.each([&](int /*worker*/, std::uint32_t local) {
    mail.read(local, [&](WordReader& letter) { suspects[local].push_back(letter.next(width)); });
  });
  return suspects;
}

}  // namespace

RepairedLevel::RepairedLevel(const Homes& homes, std::uint64_t swept)
    : log(swept), lemmas(empty_tables(homes)), edges(homes.count()), needed(homes.count()) {}

void repair(Passes& passes, const Homes& homes, Layers& layers, Prover& prover, std::vector<RepairedLevel>& levels) {
  Monitor& monitor = passes.monitor;
  const std::size_t width = homes.team.width;
  const Words chain = chain_key(homes.team.elements);
  ByHome<KeyTable> sortable = empty_tables(homes);
  for (int level = 1; level < std::ssize(levels); ++level) {
    monitor.begin_step(Phase::kRepair, level, 0);
    if (const auto local = homes.local_of(chain)) sortable[*local].insert(chain);
    const ByHome<Keys> suspects = find_suspects(passes, homes, levels[level].log, level, sortable);
    sortable = empty_tables(homes);

    Mail lemmas(homes);
    const auto on_sortable = [&](std::uint32_t local, Key suspect) { sortable[local].insert(suspect); };
    const auto on_lemma = [&](int worker, Key suspect, Key lemma, std::optional<std::uint32_t> node) {
      lemmas.send(worker, homes.of(lemma), {node.value_or(kNoNode)}, suspect, lemma);
    };
    layers.hold(passes, 0, level - 1);
    prover.decide_suspects(suspects, level, {.sortable = on_sortable, .lemma = on_lemma});
    lemmas.deliver();
    homes.each([&](int /*worker*/, std::uint32_t local) {
      lemmas.read(local, [&](WordReader& letter) {
        const Word node = letter.next();
        const Key suspect = letter.next(width);
        note_answer(levels, level, local, suspect, letter.next(width), node, true);
      });
    });
    levels[level].sortable = homes.sum([&](std::uint32_t local) { return sortable[local].size(); });
    monitor.end_step(levels[level].sortable);
    monitor.pause();
  }
}

void follow_lemmas(const Homes& homes, Monitor& monitor, const Prover& prover, std::vector<RepairedLevel>& levels) {
  Mail answers(homes);
  for (int level = static_cast<int>(levels.size()) - 1; level >= 0; --level) {
    RepairedLevel& here = levels[level];
    homes.each([&](int worker, std::uint32_t local) {
      const MemoLevel& memo = prover.memo(local).levels[level];
      answers.read(local, [&](WordReader& letter) {
        const Word node = letter.next();
        const bool lemma = letter.next() != 0;
        note_answer(levels, level + 1, local, letter.next(homes.team.width), memo.keys.keys()[node], node, lemma);
      });
      std::vector<std::uint32_t>& needed = here.needed[local];
      std::ranges::sort(needed);
      needed.erase(std::ranges::unique(needed).begin(), needed.end());
      for (const std::uint32_t node : needed) {
        for (const Answer answer : std::span(memo.answers).subspan(memo.nodes[node].link, memo.nodes[node].answers)) {
          answers.send(worker, answer.home, {answer.node, answer.lemma}, memo.keys.keys()[node]);
        }
      }
    });
    answers.deliver();
    here.obligations = homes.sum([&](std::uint32_t local) { return here.needed[local].size(); });
    here.needed.clear();
    if (here.obligations != 0) monitor.pause();
  }
}

}  // namespace sortcert
