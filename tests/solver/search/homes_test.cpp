// The parts that are divided among homes and ranks: filters, mail and the edge log.
#include <doctest/doctest.h>

#include <map>
#include <set>

#include "solver/search/context.hpp"
#include "solver/search/edges.hpp"

namespace sortcert::test {
namespace {

// Only says which rank it is.
struct OneOfMany final : runtime::Ranks {
  OneOfMany(int rank, int size) {
    rank_ = rank;
    size_ = size;
  }
};

std::vector<std::uint64_t> some_hashes(std::uint64_t first, std::uint64_t count) {
  std::vector<std::uint64_t> hashes;
  for (std::uint64_t i = 0; i < count; ++i) hashes.push_back(scramble(first + i));
  return hashes;
}

std::ptrdiff_t count_present(const Filter& filter, const std::vector<std::uint64_t>& hashes) {
  std::vector<std::uint8_t> present(hashes.size());
  filter.test(hashes, present);
  return std::ranges::count(present, 1);
}

Words numbered_key(std::size_t width, std::uint32_t number) {
  Words key(width);
  key[0] = number;
  return key;
}

RunOptions on_threads(int threads) {
  RunOptions options;
  options.threads = threads;
  return options;
}

TEST_CASE("a filter holds all that it was given, and little else") {
  constexpr std::uint64_t kClasses = 100'000;
  runtime::Workers workers(2);
  Filter filter(Filter::Shape::of(kClasses), runtime::Ranks(), workers);
  filter.add(some_hashes(0, kClasses));
  CHECK(count_present(filter, some_hashes(0, kClasses)) == kClasses);
  CHECK(count_present(filter, some_hashes(kClasses, 10 * kClasses)) < 10 * kClasses / 2000);
  CHECK(count_present(Filter(), some_hashes(0, 10)) == 0);
}

TEST_CASE("the ranks' parts of a filter are small, and together are the whole one") {
  constexpr std::uint64_t kClasses = 100'000;
  constexpr int kRanks = 7;
  const Filter::Shape shape = Filter::Shape::of(kClasses);
  runtime::Workers workers(1);
  Filter whole(shape, runtime::Ranks(), workers);
  whole.add(some_hashes(0, kClasses));
  for (int rank = 0; rank < kRanks; ++rank) {
    const OneOfMany ranks(rank, kRanks);
    CHECK(shape.bytes_to_rank(ranks) < kClasses * Filter::kBytesPerClass / (kRanks - 1));
    Filter part(shape, ranks, workers);
    std::vector<std::uint64_t> own = some_hashes(0, kClasses);
    std::erase_if(own, [&](std::uint64_t hash) { return std::cmp_not_equal(part.owner(hash), rank); });
    part.add(own);
    CHECK(count_present(part, own) == std::ssize(own));
    for (std::size_t slice = rank; slice < whole.slices(); slice += kRanks)
      CHECK(part.read(slice) == whole.read(slice));
  }
}

TEST_CASE("a filter's slices are dealt in turn to any number of ranks") {
  const Filter::Shape shape = Filter::Shape::of(1'300'000);
  runtime::Workers workers(1);
  const Filter slice_to_each(shape, OneOfMany(0, 1024), workers);
  REQUIRE(slice_to_each.slices() > 900);
  for (const int ranks : {1, 2, 3, 8, 100, 641, 2000}) {
    const Filter part(shape, OneOfMany(0, ranks), workers);
    const auto in_turn = [&](std::uint64_t hash) { return part.owner(hash) == slice_to_each.owner(hash) % ranks; };
    CHECK(std::ranges::all_of(some_hashes(0, 10'000), in_turn));
  }
}

TEST_CASE("mail reaches the home of its key once, and only after a delivery") {
  SearchContext context(12, on_threads(3));
  const Homes homes = Homes::shared(context.team);
  const std::size_t width = context.team.width;
  Mail mail(homes);
  homes.each([&](int worker, std::uint32_t local) {
    const Words key = numbered_key(width, local);
    mail.send(worker, homes.of(key), {local}, key);
  });
  std::multiset<Word> senders;
  const auto read_all = [&] {
    for (std::uint32_t local = 0; local < homes.count(); ++local) {
      mail.read(local, [&](WordReader& letter) {
        senders.insert(letter.next());
        CHECK(homes.local_of(letter.next(width)) == local);
      });
    }
  };
  read_all();
  CHECK(senders.empty());
  mail.deliver();
  read_all();
  read_all();
  CHECK(senders.size() == homes.count());
  CHECK(std::set(senders.begin(), senders.end()).size() == homes.count());
}

TEST_CASE("an edge log finds the parents, and in a huge level no others") {
  SearchContext context(12, on_threads(2));
  const Homes homes = Homes::shared(context.team);
  const std::size_t width = context.team.width;
  // Two classes whose hashes agree in the low word.
  std::map<Word, std::uint32_t> seen;
  std::uint32_t double_of_child = 0;
  const auto low_word = [&](std::uint32_t number) { return static_cast<Word>(hash(numbered_key(width, number))); };
  while (seen.emplace(low_word(double_of_child), double_of_child).second) ++double_of_child;
  const Words child = numbered_key(width, seen.at(low_word(double_of_child)));
  ByHome<KeyTable> children(homes.count(), {KeyTable(width)});
  children[homes.local_of(child).value()].insert(child);

  const auto parents_in = [&](const EdgeLog& log) {
    const std::vector<std::vector<Words>> answers{{numbered_key(width, ~0U)},
                                                  {child, numbered_key(width, ~1U)},
                                                  {numbered_key(width, double_of_child)},
                                                  {numbered_key(width, ~2U), child}};
    Words records;
    for (std::uint32_t parent = 0; parent < answers.size(); ++parent) {
      append(records, numbered_key(width, parent));
      for (const Words& answer : answers[parent]) {
        log.add_answer(records, hash(answer), &answer == &answers[parent].back());
      }
    }
    Spool spool;
    context.store.add(spool, 0, records);
    Words parents;
    log.find_parents(context.passes, homes, spool, {}, children,
                     [&](int /*worker*/, Key parent) { parents.push_back(parent[0]); });
    return parents;
  };
  CHECK(parents_in(EdgeLog(1000)) == Words{1, 2, 3});
  CHECK(parents_in(EdgeLog(std::uint64_t{1} << 32)) == Words{1, 3});
}

}  // namespace
}  // namespace sortcert::test
