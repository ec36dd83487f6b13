#include "checker/fast/sets/class_set.hpp"

#include <cstring>

namespace sortcert::checker {
namespace {

constexpr std::size_t kLeastSlots = 2;

bool is_too_full(std::size_t used, std::size_t all) { return 4 * used > 3 * all; }

}  // namespace

ClassSet::ClassSet(int n, const Layout& layout, Memory* memory)
    : width_(key_width(n)),
      salt_(layout.salt),
      locks_(layout.parts),
      sizes_(layout.parts),
      tables_(layout.parts, memory) {
  assert(layout.parts > 0);
  const std::size_t slots = layout.room / layout.parts * 3 / 2 + kLeastSlots;
  for (Buffer<Word>& table : tables_) table.resize(slots * width_);
}

// Returns whether the key is new.
inline bool ClassSet::put(Buffer<Word>& table, const Word* key) const {
  assert(*key != 0);
  Word* slot = &table[find(table, key)];
  if (*slot != 0) return false;
  std::copy_n(key, width_, slot);
  return true;
}

void ClassSet::grow(Buffer<Word>& table) const {
  Buffer<Word> larger(2 * table.size(), table.get_allocator());
  for (std::size_t at = 0; at < table.size(); at += width_) {
    if (table[at] != 0) put(larger, &table[at]);
  }
  table.swap(larger);
}

void ClassSet::insert_into(std::size_t part, std::span<const Word* const> keys) {
  const std::scoped_lock lock(locks_[part]);
  Buffer<Word>& table = tables_[part];
  for (const Word* key : keys) __builtin_prefetch(&table[home(table, key)]);
  std::size_t size = sizes_[part];
  for (const Word* key : keys) {
    if (is_too_full((size + 1) * width_, table.size())) grow(table);
    size += put(table, key) ? 1 : 0;
  }
  size_ += size - sizes_[part];
  sizes_[part] = size;
}

// The keys are first sorted by part, so that each lock is taken once.
void ClassSet::insert(Keys keys) {
  assert(keys.size() % width_ == 0);
  std::pmr::monotonic_buffer_resource scratch;
  Buffer<Buffer<const Word*>> by_part(parts(), &scratch);
  for (std::size_t at = 0; at < keys.size(); at += width_) by_part[part_of(&keys[at])].push_back(&keys[at]);
  for (std::size_t part = 0; part < parts(); ++part) {
    if (!by_part[part].empty()) insert_into(part, by_part[part]);
  }
}

Buffer<Word> ClassSet::take(std::size_t part) {
  Buffer<Word> keys(kLeastSlots * width_, tables_.get_allocator());
  keys.swap(tables_[part]);
  std::size_t end = 0;
  for (std::size_t at = 0; at < keys.size(); at += width_) {
    if (keys[at] == 0) continue;
    std::memmove(&keys[end], &keys[at], width_ * sizeof(Word));
    end += width_;
  }
  keys.resize(end);
  size_ -= sizes_[part];
  sizes_[part] = 0;
  return keys;
}

}  // namespace sortcert::checker
