#include "checker/fast/sweep/team.hpp"

namespace sortcert::checker {

// Parts enough that threads seldom meet in one, and that a table that doubles is a small share of the set.
ClassSet::Layout Team::layout(std::uint64_t likely, std::uint64_t room, Salt salt) const {
  constexpr std::uint64_t kLeastKeysPerPart = 1024;
  constexpr std::uint64_t kPartsPerThread = 8;
  const std::uint64_t most_parts = kPartsPerThread * (workers.count() + 2);
  return {.parts = std::min(likely / kLeastKeysPerPart + 1, most_parts), .room = room, .salt = salt};
}

void Team::drain(ClassSet& set, KeyList& list) {
  list.make_room(set.size());
  workers.run(set.parts(), [&](int /*worker*/, std::size_t part) { list.append(set.take(part)); });
}

void Team::share_out(const std::vector<Keys>& lists, const std::function<void(std::size_t, std::size_t, Keys)>& visit) {
  std::vector<std::pair<std::size_t, std::size_t>> pieces;
  for (std::size_t i = 0; i < lists.size(); ++i) {
    for (std::size_t first = 0; first < lists[i].size(); first += kBatchWords) pieces.emplace_back(i, first);
  }
  workers.run(pieces.size(), [&](int /*worker*/, std::size_t piece) {
    const auto [i, first] = pieces[piece];
    visit(i, first, lists[i].subspan(first, std::min(kBatchWords, lists[i].size() - first)));
  });
}

void Team::scan(const KeyList& list, const std::function<void(Keys)>& visit, const std::function<void()>& after_round) {
  constexpr std::uint64_t kChunksPerThread = 16;
  ChunkReader reader(list, {}, kBatchWords / width);
  while (true) {
    const std::size_t chunks = std::min(kChunksPerThread * workers.count(), reader.chunks_left());
    workers.run(chunks, [&](int /*worker*/, std::size_t /*task*/) {
      std::vector<Word> keys;
      reader.next(keys);
      visit(keys);
    });
    after_round();
    const auto [keys_left, stopping] = ranks.sum<2>({reader.keys_left(), options.stop() ? 1U : 0U});
    if (stopping > 0) throw runtime::Stopped();
    if (keys_left == 0) return;
  }
}

// Each pass takes the keys with some of the hashes. There are as many as the rank with the least room needs.
void Team::copy_distinct(const KeyList& from, KeyList& into) {
  constexpr std::uint64_t kRoomPerKey = 2;  // in keys
  const std::uint64_t own_passes = kRoomPerKey * from.size() * width * sizeof(Word) / (memory.left() + kBatchWords) + 1;
  const std::uint64_t passes = std::ranges::max(ranks.concatenate<std::uint64_t>({own_passes}));
  for (std::uint64_t pass = 0; pass < passes; ++pass) {
    ClassSet distinct(n, layout(from.size() / passes, from.size() / passes, kDistinctSalt), &memory, workers);
    scan(from, [&](Keys keys) {
      std::vector<Word> chosen;
      for (std::size_t at = 0; at < keys.size(); at += width) {
        const Keys key = keys.subspan(at, width);
        if (scale(hash(key, kPassSalt), passes) == pass) append(chosen, key);
      }
      distinct.insert(chosen);
    });
    drain(distinct, into);
  }
}

}  // namespace sortcert::checker
