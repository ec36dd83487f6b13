// The ranks of a run under MPI. Only this class calls MPI.
//
// Each call begins with a header from every rank to every other. A rank that has failed sends its status there.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "runtime/ranks.hpp"

namespace sortcert::runtime {

class World final : public Ranks {
 public:
  // `program` begins the messages of those failures that cannot be handed to rank 0.
  World(int& argc, char**& argv, const char* program);

  // Under sortcert-mpirun, ends the process after a rejection, with the status that that script asks for.
  ~World() override;

  [[nodiscard]] bool launched() const override { return true; }
  [[nodiscard]] int default_threads() const override { return processors_; }
  [[nodiscard]] std::uint64_t default_memory() const override { return runtime::default_memory() / neighbours_; }

  // A rank with a failure waits ten seconds for the others, and then aborts them.
  Ending end(const Ending& mine) override;

  void close() override;

 private:
  struct Header;

  void transfer(const Source& source, const Place& place) override;
  void trade(const Ending& mine);
  [[nodiscard]] bool fits_header(std::size_t bytes) const;
  void look_around();
  void agree_on_settings();

  int neighbours_ = 1;       // the ranks on this machine, this one included
  int processors_ = 1;       // this rank's share of those that it may use
  std::uint64_t round_ = 0;  // the most bytes that a rank sends, or receives, at a time
  std::uint64_t sent_ = 0;
  std::uint64_t exchanges_ = 0;
  std::uint64_t rounds_ = 0;
  std::chrono::nanoseconds waiting_{};  // the processor time spent on waiting for other ranks
  std::vector<Header> outgoing_;        // these two by rank
  std::vector<Header> incoming_;
  std::optional<Ending> ending_;
};

}  // namespace sortcert::runtime
