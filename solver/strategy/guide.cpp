#include "solver/strategy/guide.hpp"

#include <cmath>
#include <cstdint>

namespace sortcert::strategy {
namespace {

constexpr float kLeak = 0.0625F;  // the slope of a unit below zero

// A matrix with a row to each input and a last row of biases, from weight number `Begin` on.
template <int Inputs, int Outputs, int Begin, bool Rectified = true>
struct Layer {
  static_assert(Inputs % kLanes == 0 && Outputs % kLanes == 0);
  static constexpr int kBiases = Begin + Inputs * Outputs;
  static constexpr int kEnd = kBiases + Outputs;
  static constexpr int kBlocks = Outputs / kLanes;

  static void randomize(Weights& weights, Random& random) {
    const float reach = Rectified ? std::sqrt(3.0F / Inputs) : 0;
    for (int i = Begin; i < kBiases; ++i) weights[i] = random.uniform(-reach, reach);
  }

  [[gnu::always_inline]] static void forward(const float* weights, const float* input, float* output) {
    Lanes sums[kBlocks];
#pragma GCC unroll 12
    for (int b = 0; b < kBlocks; ++b) sums[b] = load(weights + kBiases + b * kLanes);
    for (int i = 0; i < Inputs; ++i) {
#pragma GCC unroll 12
      for (int b = 0; b < kBlocks; ++b) sums[b] += load(weights + Begin + i * Outputs + b * kLanes) * input[i];
    }
#pragma GCC unroll 12
    for (int b = 0; b < kBlocks; ++b) {
      store(output + b * kLanes, Rectified ? (sums[b] > 0 ? sums[b] : sums[b] * kLeak) : sums[b]);
    }
  }

  // From the loss's derivatives by the outputs, adds those by the weights, and gives those by the inputs if asked.
  [[gnu::always_inline]] static void backward(const float* weights, const float* input, const float* output,
                                              const float* by_output, float* gradient, float* by_input) {
    Lanes by_sum[kBlocks];
#pragma GCC unroll 12
    for (int b = 0; b < kBlocks; ++b) {
      by_sum[b] = load(by_output + b * kLanes);
      if (Rectified) by_sum[b] = load(output + b * kLanes) > 0 ? by_sum[b] : by_sum[b] * kLeak;
      add_to(gradient + kBiases + b * kLanes, by_sum[b]);
    }
    for (int i = 0; i < Inputs; ++i) {
      const float value = input[i];
      Lanes total{};
#pragma GCC unroll 12
      for (int b = 0; b < kBlocks; ++b) {
        add_to(gradient + Begin + i * Outputs + b * kLanes, by_sum[b] * value);
        total += load(weights + Begin + i * Outputs + b * kLanes) * by_sum[b];
      }
      if (by_input != nullptr) by_input[i] = lane_sum(total);
    }
  }
};

constexpr int kPerExtra = 64;
constexpr int kWide = 96;
constexpr int kNarrow = 48;
using Alone = Layer<kExtraFeatures, kPerExtra, 0>;
using Joined = Layer<3 * kPerExtra, kPerExtra, Alone::kEnd>;
using Pooled = Layer<kPerExtra + kWholeFeatures, kWide, Joined::kEnd>;
using Narrowed = Layer<kWide, kNarrow, Pooled::kEnd>;
using Final = Layer<kNarrow, kLanes, Narrowed::kEnd, false>;  // two of its outputs are used

constexpr float kSumScale = 0.4F;  // of all sums over extras
constexpr float kOutputScale = 4;
constexpr float kUsualSlope = 12;
constexpr float kLeastSlope = 3;

// What each layer reads and gives; also the derivatives by these.
struct Activations {
  float alone[kMaxExtras][3 * kPerExtra];  // its own units, then the others' in two sums, weighted by their bearings
  float joined[kMaxExtras][kPerExtra];
  float pool[kPerExtra + kWholeFeatures];
  float wide[kWide];
  float narrow[kNarrow];
  float final[kLanes];
};

[[gnu::always_inline]] inline void add_scaled(float* to, const float* from, float scale) {
  for (int i = 0; i < kPerExtra; i += kLanes) add_to(to + i, load(from + i) * scale);
}

[[gnu::always_inline]] inline Guess run_forward(const float* weights, const Features& features, Activations& units) {
  const std::size_t count = features.extras.size();
  for (std::size_t x = 0; x < count; ++x) Alone::forward(weights, features.extras[x].data(), units.alone[x]);
  std::fill_n(units.pool, kPerExtra, 0.0F);
  for (std::size_t x = 0; x < count; ++x) {
    std::fill_n(units.alone[x] + kPerExtra, 2 * kPerExtra, 0.0F);
    for (std::size_t y = 0; y < count; ++y) {
      const Bearing bearing = features.bearings[x * count + y];
      if (bearing.mixing == 0 && bearing.inside == 0) continue;
      add_scaled(units.alone[x] + kPerExtra, units.alone[y], kSumScale * bearing.mixing);
      add_scaled(units.alone[x] + 2 * kPerExtra, units.alone[y], kSumScale * bearing.inside);
    }
    Joined::forward(weights, units.alone[x], units.joined[x]);
    add_scaled(units.pool, units.joined[x], kSumScale);
  }
  std::copy(features.whole.begin(), features.whole.end(), units.pool + kPerExtra);
  Pooled::forward(weights, units.pool, units.wide);
  Narrowed::forward(weights, units.wide, units.narrow);
  Final::forward(weights, units.narrow, units.final);
  return {.odds_at_one = kOutputScale * units.final[0],
          .slope = std::max(kLeastSlope, kUsualSlope + kOutputScale * units.final[1])};
}

// `by.final` holds the derivatives by the outputs.
[[gnu::always_inline]] inline void run_backward(const float* weights, const Features& features,
                                                const Activations& units, Activations& by, float* gradient) {
  const std::size_t count = features.extras.size();
  Final::backward(weights, units.narrow, units.final, by.final, gradient, by.narrow);
  Narrowed::backward(weights, units.wide, units.narrow, by.narrow, gradient, by.wide);
  Pooled::backward(weights, units.pool, units.wide, by.wide, gradient, by.pool);
  for (int i = 0; i < kPerExtra; ++i) by.pool[i] *= kSumScale;
  for (std::size_t x = 0; x < count; ++x) {
    Joined::backward(weights, units.alone[x], units.joined[x], by.pool, gradient, by.alone[x]);
  }
  for (std::size_t y = 0; y < count; ++y) {
    for (std::size_t x = 0; x < count; ++x) {
      const Bearing bearing = features.bearings[x * count + y];
      add_scaled(by.alone[y], by.alone[x] + kPerExtra, kSumScale * bearing.mixing);
      add_scaled(by.alone[y], by.alone[x] + 2 * kPerExtra, kSumScale * bearing.inside);
    }
    Alone::backward(weights, features.extras[y].data(), units.alone[y], by.alone[y], gradient, nullptr);
  }
}

}  // namespace

std::size_t weight_count() { return Final::kEnd; }

Weights random_weights(Random& random) {
  Weights weights(weight_count());
  Alone::randomize(weights, random);
  Joined::randomize(weights, random);
  Pooled::randomize(weights, random);
  Narrowed::randomize(weights, random);
  Final::randomize(weights, random);
  return weights;
}

Weights shipped_weights() {
  static constexpr std::int16_t kShipped[] = {
#include "solver/strategy/guide_weights.inc"
  };
  static_assert(std::size(kShipped) == Final::kEnd, "the network has changed: train the guide again");
  Weights weights;
  for (const std::int16_t weight : kShipped) weights.push_back(static_cast<float>(weight) / kWeightScale);
  return weights;
}

Guess guess(const Weights& weights, const Features& features, Instructions instructions) {
  assert(weights.size() == weight_count());
  Guess result;
  vectorized(instructions, [&] {
    Activations units;
    result = run_forward(weights.data(), features, units);
  });
  return result;
}

float add_gradient(const Weights& weights, const Lesson& lesson, Instructions instructions, Weights& gradient) {
  assert(weights.size() == weight_count() && gradient.size() == weight_count());
  float error = 0;
  vectorized(instructions, [&] {
    Activations units;
    Activations by;
    const Guess guessed = run_forward(weights.data(), lesson.features, units);
    error = logistic(guessed.odds(lesson.slack)) - lesson.chance;
    const float by_slope = error * (lesson.slack - 1);
    store(by.final, Lanes{error, guessed.slope > kLeastSlope || by_slope < 0 ? by_slope : 0});
    run_backward(weights.data(), lesson.features, units, by, gradient.data());
  });
  return error * error;
}

}  // namespace sortcert::strategy
