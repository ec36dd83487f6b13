// train-guide EFFORT SEED: trains a guide from random weights, and prints it as the text of guide_weights.inc.
// The effort is in millions. The same arguments give the same text on every machine.
#include <cmath>
#include <iostream>
#include <string>

#include "solver/strategy/judge.hpp"
#include "solver/strategy/practice.hpp"
#include "solver/strategy/syllabus.hpp"

namespace sortcert::strategy {
namespace {

constexpr std::uint64_t kMillion = 1'000'000;
constexpr std::uint64_t kReports = 50;
constexpr std::size_t kWeightsInLine = 16;

Weights trained(std::uint64_t effort, std::uint64_t seed) {
  std::uint64_t reported = 0;
  const auto report = [&](const PracticeReport& now) {
    if (now.effort * kReports / effort == reported) return;
    reported = now.effort * kReports / effort;
    std::cerr << "effort " << now.effort << ", lessons " << now.lessons << ", mean square error " << now.error << "\n";
  };
  const Practice practice{.draw = draw_exercise,
                          .effort = effort,
                          .rate = 0.003F,
                          .most_lessons = 1 << 16,
                          .cache_bytes = 1 << 19,
                          .seed = seed,
                          .report = report};
  Random random(seed);
  runtime::Workers workers(0);
  return practise(random_weights(random), practice, workers);
}

void print(const Weights& weights, std::uint64_t millions, std::uint64_t seed) {
  std::cout << "// Written by: train-guide " << millions << " " << seed;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    std::cout << (i % kWeightsInLine == 0 ? "\n" : "") << std::lround(weights[i] * kWeightScale) << ",";
  }
  std::cout << std::endl;
}

bool is_count(const std::string& text) {
  constexpr std::size_t kMostDigits = 9;
  return !text.empty() && text.size() <= kMostDigits && text.find_first_not_of("0123456789") == std::string::npos;
}

}  // namespace
}  // namespace sortcert::strategy

int main(int argc, char** argv) {
  using namespace sortcert::strategy;
  if (argc != 3 || !is_count(argv[1]) || !is_count(argv[2])) {
    std::cerr << "usage: train-guide EFFORT SEED > guide_weights.inc (whole numbers; the effort in millions)\n";
    return 2;
  }
  const std::uint64_t millions = std::stoull(argv[1]);
  const std::uint64_t seed = std::stoull(argv[2]);
  print(trained(millions * kMillion, seed), millions, seed);
  return std::cout ? 0 : 1;
}
