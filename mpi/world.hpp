// The ranks of one run. Only this class calls MPI.
//
// Every rank makes the same calls in the same order, from its main thread. Each call begins with a header from every
// rank to every other. A rank that has failed sends its status there, and the call throws format::Error on the rest.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace sortcert::mpi {

struct Ending {
  int status = 0;
  std::string message{};
};

class World {
 public:
  using Complain = std::function<void(const std::string&)>;

  // `complain` prints a message. It is for the failures that cannot be handed to rank 0.
  World(int& argc, char**& argv, Complain complain);
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool leads() const { return rank_ == 0; }
  [[nodiscard]] int neighbours() const { return neighbours_; }  // the ranks on this machine, this one included
  [[nodiscard]] int processors() const { return processors_; }  // this rank's share of those that it may use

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
  void barrier() { sum(0); }

  // Leaves in `words` each bit that any rank has there.
  void merge_bits(std::span<std::uint64_t> words);

  // Ends all exchanges, and returns the failure of the lowest rank that has one, or else success. Once there is an
  // ending, later calls return it. A rank with a failure waits ten seconds for the others, and then aborts them.
  Ending end(const Ending& mine);

  // The last call, once all is printed.
  void close();

 private:
  struct Header;
  using Source = std::function<std::span<const std::byte>(int to)>;
  using Place = std::function<std::span<std::byte>(int from, std::size_t bytes)>;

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

  void transfer(const Source& source, const Place& place);
  std::vector<Header> trade(const std::vector<Header>& headers, const Ending& mine);
  void look_around();
  void agree_on_settings();

  int rank_ = 0, size_ = 1, neighbours_ = 1, processors_ = 1;
  std::uint64_t round_ = 0;  // the most bytes that a rank sends, or receives, at a time
  std::uint64_t sent_ = 0, exchanges_ = 0, rounds_ = 0;
  std::optional<Ending> ending_;
};

}  // namespace sortcert::mpi
