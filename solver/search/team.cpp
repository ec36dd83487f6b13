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
  const std::size_t step = grain() / 2;
  // A small batch is quicker done by every rank than sent around.
  const bool shared = ranks.size() > 1 && count > 2 * grain();
  const std::size_t begin = shared ? count * ranks.rank() / ranks.size() : 0;
  const std::size_t end = shared ? count * (ranks.rank() + 1) / ranks.size() : count;
  std::vector<Words> parts((end - begin + step - 1) / step);
  workers.run(parts.size(), [&](int worker, std::size_t i) {
    Words out;
    work(worker, begin + i * step, std::min(end, begin + (i + 1) * step), out);
    parts[i] = std::move(out);
  });
  Words all;
  for (const Words& part : parts) all.insert(all.end(), part.begin(), part.end());
  return shared ? ranks.concatenate(all) : all;
}

}  // namespace sortcert
