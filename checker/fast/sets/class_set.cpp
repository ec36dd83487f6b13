#include "checker/fast/sets/class_set.hpp"

#include <utility>

namespace sortcert::checker {
namespace {

constexpr std::size_t kLeastSlots = 2;
constexpr std::size_t kKeysAhead = 24;  // whose slots are being fetched

void copy_key(const Word* key, std::size_t width, Word* to) {
  for (std::size_t i = 0; i < width; ++i) to[i] = key[i];
}

bool is_too_full(std::size_t used, std::size_t all) { return 4 * used > 3 * all; }

}  // namespace

ClassSet::ClassSet(int n, const Layout& layout, Memory* memory, runtime::Workers& workers)
    : width_(key_width(n)), salt_(layout.salt), memory_(memory), locks_(layout.parts) {
  assert(layout.parts > 0);
  for (std::size_t part = 0; part < layout.parts; ++part) tables_.push_back(empty_table(0));
  const std::size_t slots = layout.room / layout.parts * 3 / 2 + kLeastSlots;
  workers.run(layout.parts, [&](int /*worker*/, std::size_t part) { tables_[part] = empty_table(slots); });
}

ClassSet::Table ClassSet::empty_table(std::size_t slots) const {
  return {.words = Buffer<Word>(slots * width_, memory_), .slots = slots, .keys = 0};
}

inline void ClassSet::put(Table& table, Hashed hashed) const {
  assert(*hashed.key != 0);
  const std::size_t at = find(home_in(table, hashed.hash), hashed.key) - table.words.data();
  if (table.words[at] != 0) return;
  copy_key(hashed.key, width_, &table.words[at]);
  ++table.keys;
}

void ClassSet::grow(Table& table) const {
  Table larger = empty_table(2 * table.slots);
  for (std::size_t at = 0; at < table.words.size(); at += width_) {
    const Word* key = &table.words[at];
    if (*key != 0) put(larger, {.key = key, .hash = hash_of(key)});
  }
  table = std::move(larger);
}

void ClassSet::insert_into(std::size_t part, std::span<const Hashed> keys) {
  const std::scoped_lock lock(locks_[part]);
  Table& table = tables_[part];
  const std::size_t before = table.keys;
  for (std::size_t i = 0; i < keys.size() + kKeysAhead; ++i) {
    if (i < keys.size()) __builtin_prefetch(home_in(table, keys[i].hash).slot);
    if (i < kKeysAhead) continue;
    if (is_too_full(table.keys + 1, table.slots)) grow(table);
    put(table, keys[i - kKeysAhead]);
  }
  size_ += table.keys - before;
}

// The keys are first sorted by part, so that each lock is taken once.
void ClassSet::insert(Keys keys) {
  assert(keys.size() % width_ == 0);
  std::pmr::monotonic_buffer_resource scratch;
  Buffer<Buffer<Hashed>> by_part(parts(), &scratch);
  for (std::size_t at = 0; at < keys.size(); at += width_) {
    const Word hashed = hash_of(&keys[at]);
    by_part[scale(hashed, parts())].push_back({.key = &keys[at], .hash = hashed});
  }
  for (std::size_t part = 0; part < parts(); ++part) {
    if (!by_part[part].empty()) insert_into(part, by_part[part]);
  }
}

// To spare a branch, each slot is moved, and those with keys are kept.
Buffer<Word> ClassSet::take(std::size_t part) {
  Table taken = std::exchange(tables_[part], empty_table(kLeastSlots));
  Buffer<Word>& words = taken.words;
  std::size_t end = 0;
  for (std::size_t at = 0; at < words.size(); at += width_) {
    copy_key(&words[at], width_, &words[end]);
    end += words[at] != 0 ? width_ : 0;
  }
  words.resize(end);
  size_ -= taken.keys;
  return std::move(words);
}

}  // namespace sortcert::checker
