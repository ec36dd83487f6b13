#include "solver/store/store.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <unordered_set>

#include "format/error.hpp"
#include "runtime/machine.hpp"
#include "runtime/units.hpp"

namespace sortcert {

std::filesystem::path temporary_directory() {
  const char* named = std::getenv("TMPDIR");
  return named != nullptr && *named != '\0' ? named : "/var/tmp";  // /tmp is often memory itself
}

Store::Store(const StoreOptions& options, runtime::Ranks& ranks)
    : workers_(options.workers != nullptr ? *options.workers : one_worker_),
      budget_(options.budget != 0 ? options.budget : runtime::default_memory()),
      baseline_(options.covers_process ? 0 : runtime::resident_bytes()),
      allowance_(budget_ / 2) {
  if (!options.work_dir.empty()) work_dir_.emplace(options.work_dir, options.job, ranks, state_, options.loading);
  has_saved_work_ = !state_.numbers.empty();
}

void Store::drop(const std::string& name) {
  const auto doomed = [&](const auto& entry) { return entry.first == name || entry.first.starts_with(name + '/'); };
  std::erase_if(state_.spools, doomed);
  std::erase_if(state_.numbers, doomed);
}

void Store::add(Spool& spool, std::uint32_t shard, std::span<const Word> words, Place place) {
  if (words.empty()) return;
  const auto segment = std::make_shared<Segment>();
  if (place == Place::kDisk || held_ + words.size_bytes() > allowance_) {
    write(spool, *segment, words);
  } else {
    const Words* copy = new Words(words.begin(), words.end());
    held_ += words.size_bytes();
    segment->memory.reset(copy, [this](const Words* old) {
      held_ -= old->size() * sizeof(Word);
      delete old;
    });
  }
  const std::lock_guard lock(spool.mutex);
  spool.blocks.push_back({.segment = segment, .shard = shard, .end = static_cast<std::uint32_t>(words.size())});
}

void Store::write(Spool& spool, Segment& segment, std::span<const Word> words) {
  std::shared_ptr<DataFile> file;
  {
    const std::lock_guard lock(spool.mutex);
    if (!spool.file) {
      const auto directory = work_dir_ ? work_dir_->path() : temporary_directory();
      spool.file = std::make_shared<DataFile>(directory / WorkDir::data_name(), !work_dir_);
    }
    file = spool.file;
  }
  segment.offset = file->append(words);
  segment.file = std::move(file);
  segment.memory.reset();
}

void Store::spill() {
  std::vector<std::pair<Spool*, Segment*>> held;
  std::unordered_set<const Segment*> seen;  // two spools may share one
  for (auto& [name, spool] : state_.spools) {
    for (const Block& block : spool.blocks) {
      if (!block.segment->file && seen.insert(block.segment.get()).second)
        held.emplace_back(&spool, block.segment.get());
    }
  }
  workers_.run(held.size(), [&](int /*worker*/, std::size_t i) {
    const auto [spool, segment] = held[i];
    write(*spool, *segment, *segment->memory);
  });
  runtime::trim_memory();
}

std::uint64_t Store::used() const { return std::max(runtime::resident_bytes(), baseline_) - baseline_; }

std::uint64_t Store::room() const { return limit() - std::min(limit(), used()); }

void Store::make_room(std::uint64_t bytes, const std::string& purpose) {
  admitted_ = 0;
  std::uint64_t total = used() + bytes;
  if (total > limit()) {
    spill();
    total = used() + bytes;
  }
  if (total > limit()) refuse_memory(total, purpose);
  allowance_ = std::min(budget_ / 2, held_ + (limit() - total) / 2);
}

void Store::admit(std::uint64_t bytes, int workers, const std::string& purpose) {
  const std::uint64_t fixed = std::max<std::uint64_t>(used(), held_) - held_;
  const std::uint64_t taken = fixed + admitted_.fetch_add(bytes);
  if (taken + bytes > limit()) refuse_memory(taken + workers * bytes, purpose);
}

// What is needed now is seldom all, and a second refusal would cost the run again.
void Store::refuse_memory(std::uint64_t needed, const std::string& purpose) const {
  constexpr int kGrowth = 4;
  const std::uint64_t advice = std::max({kGrowth * needed, expected_, kLeastAdvice});
  throw MemoryShortage(fmt::format("the memory budget of {} is too small for {}; give --memory {}",
                                   runtime::as_bytes(static_cast<double>(budget_)), purpose,
                                   runtime::mebibytes(advice)));
}

// Most of the processor time of a sync goes into handing the pages to the disk, and that can be shared.
void Store::start_writing_back() {
  constexpr std::uint64_t kWordsAtOnce = 1 << 20;
  std::vector<std::pair<DataFile*, std::uint64_t>> pieces;
  for (auto& [name, spool] : state_.spools) {
    if (!spool.file) continue;
    for (std::uint64_t at = spool.file->synced(); at < spool.file->words(); at += kWordsAtOnce) {
      pieces.emplace_back(spool.file.get(), at);
    }
  }
  workers_.run(pieces.size(), [&](int /*worker*/, std::size_t i) {
    pieces[i].first->start_writing_back(pieces[i].second, kWordsAtOnce);
  });
}

void Store::checkpoint() {
  if (!work_dir_) return;
  spill();
  // A spool may have lost its blocks, and then its file is not listed and will be removed.
  for (auto& [name, spool] : state_.spools) {
    const auto in_file = [&file = spool.file](const Block& block) { return block.segment->file == file; };
    if (std::ranges::none_of(spool.blocks, in_file)) spool.file.reset();
  }
  start_writing_back();
  work_dir_->commit(state_);
  has_saved_work_ = std::ranges::any_of(state_.numbers, [](const auto& named) { return named.second.has_value(); });
}

}  // namespace sortcert
