#include "solver/store/store.hpp"

#include <cstdlib>

#include "format/error.hpp"
#include "runtime/machine.hpp"
#include "runtime/units.hpp"

namespace sortcert {

std::filesystem::path temporary_directory() {
  const char* named = std::getenv("TMPDIR");
  return named != nullptr && *named != '\0' ? named : "/var/tmp";  // /tmp is often memory itself
}

Store::Store(std::uint64_t budget, const std::string& work_dir, const std::string& job, runtime::Ranks& ranks)
    : budget_(budget != 0 ? budget : runtime::default_memory()),
      baseline_(runtime::resident_bytes()),
      allowance_(budget_ / 2) {
  if (!work_dir.empty()) work_dir_.emplace(work_dir, job, ranks, state_);
  resumed_ = !state_.numbers.empty();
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
  for (auto& [name, spool] : state_.spools) {
    for (const Block& block : spool.blocks) {
      if (!block.segment->file) write(spool, *block.segment, *block.segment->memory);
    }
  }
  runtime::trim_memory();
}

void Store::make_room(std::uint64_t bytes, const std::string& purpose) {
  // A tenth is held back for what the workers take between two calls.
  const std::uint64_t limit = budget_ / 10 * 9;
  const auto needed = [&] { return std::max(runtime::resident_bytes(), baseline_) - baseline_ + bytes; };
  std::uint64_t total = needed();
  if (total > limit) {
    spill();
    total = needed();
  }
  if (total > limit) {
    throw Error(Status::kResources, "the memory budget of " + runtime::mebibytes(budget_) + " is too small: " +
                                        purpose + " needs at least --memory " + runtime::mebibytes(total / 9 * 10 + 1));
  }
  allowance_ = std::min(budget_ / 2, held_ + (limit - total) / 2);
}

void Store::checkpoint() {
  if (!work_dir_) return;
  spill();
  // A spool may have lost its blocks, and then its file is not listed and will be removed.
  for (auto& [name, spool] : state_.spools) {
    const auto in_file = [&file = spool.file](const Block& block) { return block.segment->file == file; };
    if (std::ranges::none_of(spool.blocks, in_file)) spool.file.reset();
  }
  work_dir_->commit(state_);
}

}  // namespace sortcert
