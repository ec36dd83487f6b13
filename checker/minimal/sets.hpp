// Sets of classes: a ClassTable is for gathering and searching, a ClassList for keeping.
//
// Either has one entry to a class: a tag of four bytes, then the key. The tag is the same
// throughout a class and only says where to look. Membership is decided by the whole key.
#pragma once

#include <atomic>
#include <cstring>
#include <mutex>

#include "count.hpp"
#include "key.hpp"

using Tag = std::uint32_t;

// Wherever a poset comes with a count e, that is e(P). It must be right: with a wrong one, a search
// would miss a member, which would then pass as excluded. The sum, taken modulo 2^64, is the same
// for the dual.
inline Tag tag_of(const Poset& p, Count e) {
  return scramble(invariant(p) + invariant_of_dual(p) + std::uint64_t(e)) >> 32;
}

inline Tag tag_of_entry(const char* entry) {
  Tag tag = 0;
  std::memcpy(&tag, entry, sizeof tag);
  return tag;
}

inline std::string entry_of(const Poset& p, Count e) {
  const Tag tag = tag_of(p, e);
  return std::string(reinterpret_cast<const char*>(&tag), sizeof tag) + key_of(p);
}

inline std::size_t entry_bytes(int n) { return sizeof(Tag) + key_bytes(n); }

struct ClassList {
  int n;
  std::string entries;  // End to end.

  explicit ClassList(int elements) : n(elements) {}

  std::size_t size() const { return entries.size() / entry_bytes(n); }

  std::string_view entry(std::size_t i) const {
    return std::string_view(entries).substr(i * entry_bytes(n), entry_bytes(n));
  }

  // A naturally labelled member of class i.
  Poset poset(std::size_t i) const { return poset_of_key(n, entry(i).substr(sizeof(Tag))); }
};

// Any threads may insert at one time, or any may search, but not both.
class ClassTable {
 public:
  // A poor guess at the size costs only time.
  ClassTable(int n, std::size_t likely_size)
      : n_(n), width_(entry_bytes(n)), buckets_(likely_size / kEntriesInBucket + 1) {}

  explicit ClassTable(const ClassList& list) : ClassTable(list.n, list.size()) {
    for (std::size_t i = 0; i < list.size(); ++i) insert_entry(list.entry(i));
  }

  std::size_t size() const { return size_; }
  void insert(const Poset& p, Count e) { insert_entry(entry_of(p, e)); }

  // Short cut: if no entry has the tag, none can match, and nauty is not needed.
  // Without it, S(13) takes 1.6 times as long.
  bool contains(const Poset& p, Count e) const {
    const Tag tag = tag_of(p, e);
    const Bucket& bucket = buckets_[bucket_of(tag)];
    for (std::size_t at = 0; at < bucket.size(); at += width_) {
      if (tag_of_entry(&bucket[at]) == tag) return has_entry(bucket, entry_of(p, e));
    }
    return false;
  }

  ClassList list() const {
    ClassList all(n_);
    all.entries.reserve(size_ * width_);
    for (const Bucket& bucket : buckets_) all.entries.append(bucket.begin(), bucket.end());
    return all;
  }

 private:
  using Bucket = std::vector<char>;  // Entries, end to end.
  static constexpr std::size_t kEntriesInBucket = 8;
  static constexpr std::size_t kLocks = 256;

  // Each bucket takes an equal range of tags.
  std::size_t bucket_of(Tag tag) const { return std::uint64_t{tag} * buckets_.size() >> 32; }

  bool has_entry(const Bucket& bucket, std::string_view entry) const {
    for (std::size_t at = 0; at < bucket.size(); at += width_) {
      if (std::string_view(&bucket[at], width_) == entry) return true;
    }
    return false;
  }

  void insert_entry(std::string_view entry) {
    assert(entry.size() == width_);
    const std::size_t index = bucket_of(tag_of_entry(entry.data()));
    const std::lock_guard guard(locks_[index % kLocks]);
    Bucket& bucket = buckets_[index];
    if (has_entry(bucket, entry)) return;
    bucket.reserve(bucket.size() + width_);  // Left to itself, a vector would double.
    bucket.insert(bucket.end(), entry.begin(), entry.end());
    ++size_;
  }

  int n_;
  std::size_t width_;
  std::vector<Bucket> buckets_;
  std::array<std::mutex, kLocks> locks_;
  std::atomic<std::size_t> size_ = 0;
};
