// A certificate as plain data, and its limits. certificate.capnp says what each field means.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace sortcert::format {

__extension__ using Count = unsigned __int128;

constexpr std::uint32_t kNewestVersion = 2;

// A refutation has these limits in every version, and so has a strategy in version 1.
constexpr int kMaxRefutationElements = 32;  // 32! < 2^118, so every count of extensions fits a Count
constexpr int kMaxRefutationBudget = 127;   // and so does 2^r

// From version 2 on.
constexpr int kMaxStrategyElements = 64;
constexpr int kMaxStrategyBudget = 1023;

constexpr std::size_t kMaxNameBytes = 256;
constexpr std::uint64_t kMaxNodes = 1U << 27;  // in each tree
constexpr std::uint64_t kMaxRecords = 1U << 16;
constexpr std::uint64_t kMaxRecordBytes = 1U << 22;
constexpr std::uint64_t kMaxBytes = 1U << 30;         // of the file, and of what it unpacks to
constexpr int kMaxWindowLog = 27;                     // the most that stock zstd unpacks without being asked
constexpr std::uint64_t kMagic = 0x7472656374726f73;  // "sortcert"

struct Start {
  std::vector<std::uint64_t> below;  // bit u of below[v]: u < v
  std::vector<std::string> names;
  bool operator==(const Start&) const = default;
};

struct Layer {
  Count least_extensions = 0;
  std::uint32_t most_edges = 0;
  std::uint64_t size = 0;
  bool operator==(const Layer&) const = default;
};

struct Node {
  std::uint8_t u = 0;
  std::uint8_t v = 0;
  std::uint8_t shape = 0;
  bool operator==(const Node&) const = default;
};

struct Refutation {
  int budget = 0;
  std::vector<Layer> layers;
  std::vector<std::uint64_t> obligations;
  std::vector<Node> nodes;
  bool operator==(const Refutation&) const = default;
};

struct Strategy {
  int budget = 0;
  std::vector<Node> nodes;
  bool operator==(const Strategy&) const = default;
};

struct Certificate {
  Start start;
  std::optional<Refutation> refutation;
  std::optional<Strategy> strategy;
  bool operator==(const Certificate&) const = default;
};

}  // namespace sortcert::format
