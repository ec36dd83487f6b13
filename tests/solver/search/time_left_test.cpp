#include "solver/search/time_left.hpp"

#include <doctest/doctest.h>

namespace {

using sortcert::Phase;
using sortcert::Progress;

// Two layers, of 90 s and 10 s, and two levels of the sweep, of 20 s and 30 s.
sortcert::TimeLeft predicted() {
  sortcert::TimeLeft left;
  left.predict(Phase::kBackward, 1, 90);
  left.predict(Phase::kBackward, 2, 10);
  left.predict(Phase::kForward, 2, 20);
  left.predict(Phase::kForward, 1, 30);
  return left;
}

// A step of 100 posets.
Progress step(Phase phase, int level, std::uint64_t done, double seconds, std::uint64_t earlier = 0) {
  return {.phase = phase, .level = level, .done = done, .total = 100, .seconds = seconds, .earlier = earlier};
}

}  // namespace

TEST_CASE("time left: a quick early layer leaves its time to the later ones") {
  sortcert::TimeLeft left = predicted();
  CHECK(left.during(step(Phase::kBackward, 1, 0, 0)) == doctest::Approx(150));
  left.end(step(Phase::kBackward, 1, 100, 30));
  CHECK(left.during(step(Phase::kBackward, 2, 50, 20)) == doctest::Approx(100));
  // Past the predicted sum, the layer in hand goes by its own pace.
  CHECK(left.during(step(Phase::kBackward, 2, 50, 200)) == doctest::Approx(250));
}

TEST_CASE("time left: the sweep goes by its own pace, not that of the layers") {
  sortcert::TimeLeft left = predicted();
  left.end(step(Phase::kBackward, 1, 100, 900));
  CHECK(left.during(step(Phase::kForward, 2, 0, 0)) == doctest::Approx(50));
  CHECK(left.during(step(Phase::kForward, 2, 1, 2)) < 70);  // a slow start, at a tenth of the pace
  CHECK(left.during(step(Phase::kForward, 2, 50, 24)) == doctest::Approx(80));
  left.end(step(Phase::kForward, 2, 100, 66));
  CHECK(left.during(step(Phase::kForward, 1, 0, 0)) == doctest::Approx(90));
  CHECK(left.during(step(Phase::kForward, 1, 100, 5)) == 0);
}

TEST_CASE("time left: work from before a resume is neither to come nor part of the pace") {
  sortcert::TimeLeft left = predicted();
  left.skip(Phase::kBackward, 1);
  CHECK(left.during(step(Phase::kBackward, 2, 50, 0, 50)) == doctest::Approx(55));
  left.skip(Phase::kForward, 2);
  CHECK(left.during(step(Phase::kForward, 1, 60, 7.2, 50)) == doctest::Approx(24));
}

TEST_CASE("time left: unknown for a step that is not predicted") {
  CHECK(predicted().during(step(Phase::kRepair, 1, 50, 5)) < 0);
  CHECK(sortcert::TimeLeft().during(step(Phase::kForward, 1, 50, 5)) < 0);
}
