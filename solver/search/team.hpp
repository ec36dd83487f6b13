// The threads and ranks that expand posets of one size, each thread with its own kernels.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "runtime/ranks.hpp"
#include "runtime/workers.hpp"
#include "solver/kernels/kernels.hpp"

namespace sortcert {

// One for each worker, on cache lines of its own.
template <class T>
struct alignas(128) Padded : T {};

class Team {
 public:
  using RangeWork = std::function<void(int worker, std::size_t begin, std::size_t end, Words& out)>;

  Team(int element_count, runtime::Workers& threads, runtime::Ranks& processes, Guard chosen_guard);

  Kernels& kernels(int worker);

  // For work whose input all ranks hold and whose output all need. `work` gets a range of the indices below `count`
  // and appends to `out`; the result is what one call on the whole range would give.
  Words map(std::size_t count, const RangeWork& work);

  // From here on a poset has thousands of down-sets, so batches are smaller.
  [[nodiscard]] bool has_large_posets() const { return elements > 20; }
  // Posets to a task: enough to fill the lanes, and few enough that the workers end together.
  [[nodiscard]] std::size_t grain() const { return has_large_posets() ? 8 : 64; }
  // While no end is near. The kernels find more posets of like size to count side by side.
  [[nodiscard]] std::size_t coarse_grain() const { return has_large_posets() ? grain() : 4 * grain(); }
  [[nodiscard]] double all_threads() const { return static_cast<double>(workers.count()) * ranks.size(); }

  const int elements;
  const std::size_t width;  // of a key
  runtime::Ranks& ranks;
  runtime::Ranks this_rank;  // as a run of its own
  runtime::Workers& workers;
  const Guard guard;  // for work that may go on for long between two pauses

 private:
  Path path_ = chosen_path();
  std::vector<std::unique_ptr<Kernels>> kernels_;
};

}  // namespace sortcert
