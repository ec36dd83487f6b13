// The processes of one run. The plain solver is a cluster of one.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/poset/key.hpp"

namespace sortcert {

// Every rank makes the same calls in the same order, from the thread that called prove().
class Cluster {
 public:
  Cluster() = default;
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  virtual ~Cluster() = default;

  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int size() const { return 1; }

  // Sends parcel i to rank i, and returns what each rank sent to this one.
  virtual std::vector<Words> exchange(std::vector<Words> parcels) { return parcels; }

  [[nodiscard]] int owner(std::uint64_t shard) const { return static_cast<int>(shard % size()); }
  [[nodiscard]] bool owns(std::uint64_t shard) const { return owner(shard) == rank(); }

  // The words of all ranks, one after another.
  Words gather(const Words& mine) {
    Words all;
    for (const Words& part : exchange(std::vector<Words>(size(), mine)))
      all.insert(all.end(), part.begin(), part.end());
    return all;
  }

  std::uint64_t sum(std::uint64_t mine) {
    const Words halves = gather({static_cast<Word>(mine), static_cast<Word>(mine >> 32)});
    std::uint64_t total = 0;
    for (std::size_t i = 0; i < halves.size(); i += 2) total += halves[i] + (std::uint64_t{halves[i + 1]} << 32);
    return total;
  }

  bool any(bool mine) { return sum(mine ? 1 : 0) != 0; }
  void barrier() { sum(0); }
};

}  // namespace sortcert
