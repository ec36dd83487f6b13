#include "solver/search/edges.hpp"

namespace sortcert {
namespace {

class Fingerprints {
 public:
  explicit Fingerprints(const Keys& keys) : slots_(std::bit_ceil(8 * keys.size() + 1024)) {
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const Word print = fingerprint(hash(keys[i]));
      slots_[place(print)] = print;
    }
  }

  void scan(std::span<const Word> edges, std::size_t width, Words& parents) const {
    for (std::size_t at = 0; at + width < edges.size();) {
      const Key parent = edges.subspan(at, width);
      at += width;
      bool hit = false;
      for (bool last = false; !last && at < edges.size(); ++at) {
        hit |= slots_[place(edges[at] & ~kLastFingerprint)] != 0;
        last = (edges[at] & kLastFingerprint) != 0;
      }
      if (hit) append(parents, parent);
    }
  }

 private:
  [[nodiscard]] std::size_t place(Word print) const {
    std::size_t i = print >> 2 & (slots_.size() - 1);
    while (slots_[i] != 0 && slots_[i] != print) i = (i + 1) & (slots_.size() - 1);
    return i;
  }

  Words slots_;
};

}  // namespace

Keys find_parents(Team& team, const Spool& log, const Keys& children, const Words& more_edges) {
  Keys parents{.width = team.width};
  if (children.empty()) return parents;
  const Fingerprints wanted(children);
  const std::vector<Block>& blocks = log.blocks;
  std::vector<Padded<Keys>> found(team.workers.count());
  team.workers.run(blocks.size(), [&](int worker, std::size_t i) {
    team.guard(0);
    Words scratch;
    wanted.scan(blocks[i].read(scratch), team.width, found[worker].words);
  });
  for (const Keys& some : found) append(parents.words, some.words);
  parents.words = team.ranks.concatenate(parents.words);
  wanted.scan(more_edges, team.width, parents.words);
  parents.sort_unique();
  return parents;
}

}  // namespace sortcert
