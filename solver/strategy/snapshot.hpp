// The bytes of a saved search: plain values end to end, as this machine holds them.
#pragma once

#include <cassert>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>

namespace sortcert::strategy {

struct SnapshotWriter {
  template <class Value>
  void value(const Value& item) {
    static_assert(std::is_trivially_copyable_v<Value>);
    bytes.append(reinterpret_cast<const char*>(&item), sizeof item);
  }
  template <class List>
  void list(const List& items) {
    value(std::uint64_t{items.size()});
    for (const auto& item : items) value(item);
  }

  std::string bytes;
};

// The bytes are known to be whole.
struct SnapshotReader {
  template <class Value>
  void value(Value& item) {
    assert(bytes.size() >= sizeof item);
    std::memcpy(&item, bytes.data(), sizeof item);
    bytes.remove_prefix(sizeof item);
  }
  template <class List>
  void list(List& items) {
    std::uint64_t size = 0;
    value(size);
    items.resize(size);
    for (auto& item : items) value(item);
  }

  std::string_view bytes;
};

}  // namespace sortcert::strategy
