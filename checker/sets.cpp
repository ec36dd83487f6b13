#include "checker/sets.hpp"

#include <algorithm>

namespace sortcert::checker {

void Filter::add(Keys keys, int n) {
  std::vector<std::uint64_t> invariants;
  for (std::size_t at = 0; at < keys.size(); at += key_width(n)) {
    const Coloured p(poset_of(keys.subspan(at), n));
    prefetch(p);
    invariants.push_back(p.invariant());
  }
  for (const auto invariant : invariants) std::atomic_ref(words[scale(invariant, words.size())]) |= bits(invariant);
}

std::size_t Table::find(const Word* key) const {
  for (std::size_t at = home(key) * width_;; at = at + width_ == words_.size() ? 0 : at + width_) {
    if (words_[at] == 0 || (words_[at] == *key && std::equal(key, key + width_, &words_[at]))) return at;
  }
}

bool Table::insert(const Word* key) {
  const std::size_t slot = find(key);
  if (words_[slot] != 0) return false;
  std::copy_n(key, width_, &words_[slot]);
  if (++size_ * 4 > slots_ * 3) {
    Buffer<Word> old(2 * words_.size(), words_.get_allocator());
    old.swap(words_);
    slots_ *= 2;
    for (std::size_t at = 0; at < old.size(); at += width_) {
      if (old[at] != 0) std::copy_n(&old[at], width_, &words_[find(&old[at])]);
    }
  }
  return true;
}

Buffer<Word> Table::keys() const {
  Buffer<Word> keys(size_ * width_, words_.get_allocator());
  auto next = keys.begin();
  for (std::size_t at = 0; at < words_.size(); at += width_) {
    if (words_[at] != 0) next = std::copy_n(&words_[at], width_, next);
  }
  return keys;
}

SharedSet::SharedSet(std::size_t width, std::size_t parts, std::size_t expected, std::uint64_t salt,
                     std::pmr::memory_resource* memory)
    : width_(width), salt_(salt), memory_(memory), locks_(parts) {
  while (tables_.size() < parts) tables_.emplace_back(width, expected / parts, salt, memory);
}

Buffer<Word> SharedSet::take(std::size_t part) {
  Buffer<Word> keys = tables_[part].keys();
  tables_[part] = Table(width_, 0, salt_, memory_);
  size_ -= keys.size() / width_;
  return keys;
}

void SharedSet::Inserter::insert(const Word* key) {
  const std::size_t part = set_.part_of(key);
  waiting_[part].insert(waiting_[part].end(), key, key + set_.width_);
  if (waiting_[part].size() >= 64) flush(part);
}

void SharedSet::Inserter::flush() {
  for (std::size_t part = 0; part < waiting_.size(); ++part) flush(part);
}

void SharedSet::Inserter::flush(std::size_t part) {
  auto& keys = waiting_[part];
  Table& table = set_.tables_[part];
  const std::scoped_lock lock(set_.locks_[part]);
  std::uint64_t added = 0;
  for (std::size_t at = 0; at < keys.size(); at += set_.width_) table.prefetch(&keys[at]);
  for (std::size_t at = 0; at < keys.size(); at += set_.width_) added += table.insert(&keys[at]) ? 1 : 0;
  set_.size_ += added;
  keys.clear();
}

}  // namespace sortcert::checker
