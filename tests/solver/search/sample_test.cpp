// A sample of the sweep chooses the band, so it must depend on nothing but the start, the budget and the band.
#include "solver/plan/sample.hpp"

#include <doctest/doctest.h>

#include "solver/search/context.hpp"

namespace sortcert::test {
namespace {

// The last of the samples for these bands, all by one sampler.
Sample last_sample(const std::vector<Band>& bands, int threads) {
  RunOptions options;
  options.threads = threads;
  SearchContext context(12, options);
  const Poset start = Poset::antichain(12);
  Sampler sampler(context.team, context.monitor, start, 29);
  Sample sample;
  for (const Band& band : bands) sample = sampler.sweep(band, 50);
  return sample;
}

TEST_CASE("a sample is the same after other samples, and on any number of threads") {
  const Band none;
  const Band wide{.fill = Fill::parse("0.93"), .full_layers = 2};
  CHECK(total(last_sample({wide}, 1).classes) < total(last_sample({none}, 1).classes));
  for (const auto& [earlier, band] : {std::pair(none, wide), std::pair(wide, none)}) {
    const Sample fresh = last_sample({band}, 1);
    const Sample later = last_sample({earlier, band}, 3);
    CHECK(later.classes == fresh.classes);
    CHECK(later.work == fresh.work);
  }
}

}  // namespace
}  // namespace sortcert::test
