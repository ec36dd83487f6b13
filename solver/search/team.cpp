#include "solver/search/team.hpp"

namespace sortcert {

Team::Team(int element_count, runtime::Workers& threads, runtime::Ranks& processes, Guard chosen_guard)
    : elements(element_count),
      width(key_words(element_count)),
      ranks(processes),
      workers(threads),
      guard(std::move(chosen_guard)),
      kernels_(workers.count()) {}

Kernels& Team::kernels(int worker) {
  if (!kernels_[worker]) kernels_[worker] = make_kernels(elements, path_, guard);
  return *kernels_[worker];
}

Words Team::map(std::size_t count, const RangeWork& work) {
  // Even a few posets are shared out: near the start they are so symmetric that their keys take long.
  constexpr std::size_t kTasksToWorker = 16;
  const auto first_of = [&](int rank) { return (count * rank + ranks.size() - 1) / ranks.size(); };
  const std::size_t begin = first_of(ranks.rank());
  const std::size_t end = first_of(ranks.rank() + 1);
  const std::size_t step = std::clamp<std::size_t>((end - begin) / kTasksToWorker / workers.count(), 1, grain() / 2);
  std::vector<Words> parts((end - begin + step - 1) / step);
  workers.run(parts.size(), [&](int worker, std::size_t i) {
    Words out;
    work(worker, begin + i * step, std::min(end, begin + (i + 1) * step), out);
    parts[i] = std::move(out);
  });
  Words all;
  for (const Words& part : parts) all.insert(all.end(), part.begin(), part.end());
  return ranks.concatenate(all);
}

}  // namespace sortcert
