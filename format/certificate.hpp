// A certificate as plain data, and its limits. certificate.capnp says what each field means.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace sortcert::format {

__extension__ using Count = unsigned __int128;

constexpr std::uint32_t kVersion = 1;
constexpr int kMaxElements = 32;  // 32! < 2^118, so every count of extensions fits a Count
constexpr int kMaxBudget = 127;   // and so does 2^r
constexpr std::size_t kMaxNameBytes = 256;

struct Start {
  std::vector<std::uint32_t> below;  // one mask to an element
  std::vector<std::string> names;
};

struct Layer {
  Count least_extensions = 0;
  std::uint32_t most_edges = 0;
  std::uint64_t size = 0;
};

struct Node {
  std::uint8_t u = 0, v = 0, shape = 0;
};

struct Refutation {
  int budget = 0;
  std::vector<Layer> layers;
  std::vector<std::uint64_t> obligations;
  std::vector<Node> nodes;
};

struct Strategy {
  int budget = 0;
  std::vector<Node> nodes;
};

struct Certificate {
  Start start;
  std::optional<Refutation> refutation;
  std::optional<Strategy> strategy;
};

}  // namespace sortcert::format
