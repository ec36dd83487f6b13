#include "solver/search/edges.hpp"

namespace sortcert {
namespace {

constexpr Word kLastAnswer = 1;
constexpr Word kNeverZero = 2;

// Makes false matches of the filter far rarer than those of the fingerprints.
constexpr std::uint64_t kFilterSlack = 8;

constexpr std::size_t kChildrenToErrand = 1 << 12;

// The records of one errand.
struct Stretch {
  std::size_t source = 0;
  Words scratch;
  std::span<const Word> words;
  std::vector<std::pair<std::size_t, std::size_t>> records;  // where the key is, and where its look-ups end
};

}  // namespace

std::uint64_t EdgeLog::print_of(std::uint64_t hash) const {
  return ((long_prints_ ? hash : static_cast<Word>(hash)) & ~std::uint64_t{kLastAnswer}) | kNeverZero;
}

void EdgeLog::add_answer(Words& record, std::uint64_t hash, bool last) const {
  const std::uint64_t print = print_of(hash);
  record.push_back(static_cast<Word>(print) | (last ? kLastAnswer : 0));
  if (long_prints_) record.push_back(print >> 32);
}

Filter EdgeLog::filter_of(Passes& passes, runtime::Ranks& ranks, Errands& errands,
                          const ByHome<KeyTable>& children) const {
  std::vector<std::span<const Word>> pieces;
  std::uint64_t count = 0;
  const std::size_t width = passes.team.width;
  for (const KeyTable& table : children) {
    count += table.size();
    for (std::size_t first = 0; first < table.size(); first += kChildrenToErrand) {
      pieces.push_back(table.keys().slice(first, std::min(first + kChildrenToErrand, table.size())));
    }
  }
  Filter filter = passes.new_filter(Filter::Shape::of(kFilterSlack * ranks.sum(count)), ranks, "fingerprints");
  std::vector<std::span<const Word>> taken(errands.slots());
  const auto offer = [&](int /*worker*/, int slot, Lookup& lookup) {
    for (WordReader keys(taken[slot]); !keys.empty();) {
      lookup.hashes.push_back(scramble(print_of(hash(keys.next(width)))));
    }
  };
  errands.fill(filter, offer, pieces.size(), [&](int slot, std::size_t piece) { taken[slot] = pieces[piece]; });
  return filter;
}

void EdgeLog::find_parents(Passes& passes, const Homes& homes, const Spool& log, const ByHome<Words>& more,
                           const ByHome<KeyTable>& children, const std::function<void(int, Key)>& found) const {
  const std::size_t width = passes.team.width;
  Errands errands(passes.team, homes.ranks);
  Filter wanted = filter_of(passes, homes.ranks, errands, children);
  std::vector<Padded<Stretch>> stretches(errands.slots());
  const auto ask = [&](int /*worker*/, int slot, Lookup& lookup) {
    passes.team.guard(0);
    auto& [source, scratch, words, records] = static_cast<Stretch&>(stretches[slot]);
    words = source < more.size() ? std::span(more[source]) : log.blocks[source - more.size()].read(scratch);
    records.clear();
    lookup.filter = 0;
    lookup.hashes.clear();
    for (WordReader reader(words); !reader.empty();) {
      const std::size_t key = reader.next(width).data() - words.data();
      for (bool last = false; !last;) {
        std::uint64_t print = reader.next();
        last = (print & kLastAnswer) != 0;
        if (long_prints_) print |= std::uint64_t{reader.next()} << 32;
        lookup.hashes.push_back(scramble(print_of(print)));
      }
      records.emplace_back(key, lookup.hashes.size());
    }
  };
  const auto report = [&](int worker, int slot, Lookup& lookup) {
    auto first = lookup.present.begin();
    for (const auto& [key, end] : stretches[slot].records) {
      const auto last = lookup.present.begin() + static_cast<std::ptrdiff_t>(end);
      if (std::find(first, last, 1) != last) found(worker, stretches[slot].words.subspan(key, width));
      first = last;
    }
  };
  errands.run_all({.filters = {&wanted, 1}, .take = {}, .steps = {ask, report}}, more.size() + log.blocks.size(),
                  [&](int slot, std::size_t source) { stretches[slot].source = source; });
}

}  // namespace sortcert
