// The processes of one run. This class is a run of one process; runtime/mpi has the one for many.
//
// Every rank makes the same calls in the same order, from its main thread. Once any rank has failed, each call throws
// Error on the others.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <type_traits>
#include <vector>

#include "runtime/error.hpp"
#include "runtime/machine.hpp"

namespace sortcert::runtime {

class Ranks {
 public:
  Ranks() = default;
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  virtual ~Ranks() = default;

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool leads() const { return rank_ == 0; }  // only this rank reads inputs, prints and writes results

  // Whether a launcher such as mpirun started this process, even as the only rank.
  [[nodiscard]] virtual bool launched() const { return false; }

  // This rank's share of its machine, where the user has not said.
  [[nodiscard]] virtual int default_threads() const { return processors(); }
  [[nodiscard]] virtual std::uint64_t default_memory() const { return runtime::default_memory(); }

  [[nodiscard]] int owner(std::uint64_t shard) const { return static_cast<int>(shard % size_); }
  [[nodiscard]] bool owns(std::uint64_t shard) const { return owner(shard) == rank_; }

  // Sends parcel i to rank i, and returns what each rank sent to this one. A parcel may have any size.
  template <class T>
  std::vector<std::vector<T>> exchange(std::vector<std::vector<T>> parcels) {
    std::vector<T> own;
    own.swap(parcels[rank_]);
    std::vector<std::vector<T>> received = send<T>([&](int to) { return std::span<const T>(parcels[to]); });
    received[rank_].swap(own);
    return received;
  }

  // What each rank gave.
  template <class T>
  std::vector<std::vector<T>> gather(const std::vector<T>& mine) {
    return send<T>([&](int /*to*/) { return std::span<const T>(mine); });
  }

  // The lists of all ranks, one after another.
  template <class T>
  std::vector<T> concatenate(const std::vector<T>& mine) {
    std::vector<T> all;
    for (const std::vector<T>& part : gather(mine)) all.insert(all.end(), part.begin(), part.end());
    return all;
  }

  // Gives every rank the list that rank 0 has.
  template <class T>
  void broadcast(std::vector<T>& list) {
    auto received = send<T>([&](int to) { return leads() && to != 0 ? std::span<const T>(list) : std::span<T>(); });
    if (!leads()) list = std::move(received[0]);
  }

  template <std::size_t N>
  std::array<std::uint64_t, N> sum(const std::array<std::uint64_t, N>& mine) {
    std::array<std::uint64_t, N> total{};
    for (const auto& theirs : gather(std::vector{mine})) {
      for (std::size_t i = 0; i < N; ++i) total[i] += theirs.at(0)[i];
    }
    return total;
  }
  std::uint64_t sum(std::uint64_t mine) { return sum<1>({mine})[0]; }
  bool any(bool mine) { return sum(mine ? 1 : 0) != 0; }
  void barrier() { sum(0); }

  // Ends all exchanges, and returns the failure of the lowest rank that has one, or else success. Once there is an
  // ending, later calls return it.
  virtual Ending end(const Ending& mine) { return mine; }

  // The last call, once all is printed.
  virtual void close() {}

 protected:
  using Source = std::function<std::span<const std::byte>(int to)>;
  using Place = std::function<std::span<std::byte>(int from, std::size_t bytes)>;

  // Sends source(i) to each rank i, and puts what rank i has sent into place(i, its size).
  virtual void transfer(const Source& source, const Place& place) {
    const std::span<const std::byte> parcel = source(0);
    std::ranges::copy(parcel, place(0, parcel.size()).begin());
  }

  int rank_ = 0;
  int size_ = 1;

 private:
  template <class T, class Parcel>
  std::vector<std::vector<T>> send(const Parcel& parcel) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<std::vector<T>> received(size_);
    transfer([&](int to) { return std::as_bytes(parcel(to)); },
             [&](int from, std::size_t bytes) {
               received[from].resize((bytes + sizeof(T) - 1) / sizeof(T));
               return std::as_writable_bytes(std::span(received[from])).first(bytes);
             });
    return received;
  }
};

}  // namespace sortcert::runtime
