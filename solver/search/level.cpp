#include "solver/search/level.hpp"

namespace sortcert {

void load_keys(const std::vector<Block>& blocks, KeyTable& table) {
  const std::size_t width = table.keys().width;
  std::size_t words = 0;
  for (const Block& block : blocks) words += block.size();
  table.clear(words / width);
  Words scratch;
  for (const Block& block : blocks) {
    const std::span<const Word> keys = block.read(scratch);
    for (std::size_t at = 0; at < keys.size(); at += width) table.insert(keys.subspan(at, width));
  }
}

std::uint64_t settle(Job& job, const std::string& found, const std::string& level) {
  Spool& spool = job.store.spool(level);
  std::vector tables(job.workers.count(), Padded<KeyTable>{KeyTable(job.width)});
  job.by_shard(found, [&](int worker, const std::vector<Block>& blocks) {
    load_keys(blocks, tables[worker]);
    job.store.add(spool, blocks.front().shard, tables[worker].keys().words);
  });
  return job.cluster.sum(spool.words() / job.width);
}

}  // namespace sortcert
