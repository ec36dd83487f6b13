#include "checker/fast/store/store.hpp"

#include <fmt/format.h>

#include <set>

#include "checker/fast/identity.hpp"
#include "checker/fast/poset/nauty.hpp"
#include "checker/fast/sets/hash.hpp"
#include "runtime/files.hpp"

namespace sortcert::checker {
namespace {

namespace fs = std::filesystem;

constexpr const char* kStateFile = "state";
constexpr const char* kKeysSuffix = ".keys";
constexpr std::size_t kLongestState = std::size_t{1} << 28;
constexpr std::uint64_t kKeysPerRead = 4096;

// A build that spelled classes otherwise would miss them all, and take them for excluded. Any key would show it.
void verify_list(const KeyList& list, int n) {
  ChunkReader reader(list, {}, kKeysPerRead);
  std::vector<Word> keys;
  while (reader.keys_left() > 0) {
    reader.next(keys);
    const Key again = key_of(poset_of(keys.data(), n));
    list.require_whole(std::equal(again.begin(), again.begin() + key_width(n), keys.begin()),
                       "has keys of another form");
  }
}

}  // namespace

Store::Store(int n, const std::string& directory, const std::string& certificate_sha256, runtime::Ranks& ranks,
             Memory& memory)
    : n_(n), directory_(directory), ranks_(ranks), memory_(memory) {
  if (!on_disk()) return;
  state_.certificate = certificate_sha256;
  state_.nauty = nauty_version();
  const std::string own = ranks_.leads() ? lock_and_read_state() : "";
  std::vector<char> text(own.begin(), own.end());
  ranks_.broadcast(text);
  if (!fs::exists(directory_ / kStateFile)) {
    runtime::refuse_directory(directory_, "is not the one that rank 0 sees; all ranks must share it");
  }
  load({text.begin(), text.end()});
  verify_files();

  ranks_.barrier();  // no rank has refused the directory
  if (ranks_.leads()) remove_unlisted_files();
  ranks_.barrier();
  for (const auto& [set, shares] : std::map(state_.shares)) {
    if (std::ssize(shares) != ranks_.size()) divide_anew(set);
  }
}

std::string Store::lock_and_read_state() {
  lock_.emplace(directory_);
  if (!fs::is_regular_file(directory_ / kStateFile)) {
    if (!lock_->contents(kStateFile).empty()) runtime::refuse_directory(directory_, "holds other files than a check's");
    write_state();
  }
  return runtime::read_file(directory_ / kStateFile, kLongestState);
}

void Store::load(const std::string& text) {
  std::optional<State> saved = State::parse(text);
  if (!saved) runtime::refuse_directory(directory_, "belongs to another program or version, or its state is damaged");
  if (saved->certificate != state_.certificate) runtime::refuse_directory(directory_, "belongs to another certificate");
  if (saved->nauty != state_.nauty) {
    runtime::refuse_directory(directory_, fmt::format("has keys from {}, not from {}", saved->nauty, state_.nauty));
  }
  if (!saved->tallies.empty()) {
    state_ = std::move(*saved);
    earlier_sources_ = state_.sources;
  }
  if (std::ranges::count(state_.sources, source_digest()) == 0) state_.sources.push_back(source_digest());
}

// Each file is also held against its checksum whenever a sweep reads it. This finds damage before hours are spent.
void Store::verify_files() const {
  for (const auto& [set, shares] : state_.shares) {
    for (std::size_t rank = ranks_.rank(); rank < shares.size(); rank += ranks_.size()) {
      verify_list(KeyList(n_, file(set, rank, shares.size()), shares[rank].end), n_);
    }
  }
}

// The keys that have been swept go first, so that they are a prefix again.
void Store::divide_anew(const std::string& set) {
  const std::vector<Share> old = std::move(state_.shares.extract(set).mapped());
  KeyList& own = list(set);
  const auto copy_shares = [&](bool swept_part) {
    for (std::size_t first = 0; first < old.size(); first += ranks_.size()) {
      const std::size_t rank = first + ranks_.rank();
      const Share share = rank < old.size() ? old[rank] : Share{};
      const KeyList from(n_, file(set, rank, old.size()), swept_part ? share.swept : share.end);
      copy_to_owners(from, swept_part ? Prefix{} : share.swept, own);
    }
  };
  copy_shares(/*swept_part=*/true);
  const Prefix swept = own.end();
  copy_shares(/*swept_part=*/false);
  record(set, swept);
  commit({});
  lists_.erase(set);
  for (std::size_t rank = ranks_.rank(); rank < old.size(); rank += ranks_.size())
    fs::remove(file(set, rank, old.size()));
}

void Store::copy_to_owners(const KeyList& from, Prefix start, KeyList& into) {
  const std::size_t width = key_width(n_);
  ChunkReader reader(from, start, kKeysPerRead);
  while (ranks_.any(reader.keys_left() > 0)) {
    std::vector<Word> keys;
    reader.next(keys);
    std::vector<std::vector<Word>> parcels(ranks_.size());
    for (std::size_t at = 0; at < keys.size(); at += width) {
      const Keys key = Keys(keys).subspan(at, width);
      std::ranges::copy(key, std::back_inserter(parcels[owner_of(key, ranks_.size())]));
    }
    for (const std::vector<Word>& parcel : ranks_.exchange(std::move(parcels))) into.push_back(parcel);
  }
}

KeyList& Store::list(const std::string& set) {
  if (!on_disk()) return lists_.try_emplace(set, n_, &memory_).first->second;
  const auto saved = state_.shares.find(set);
  const Prefix end = saved == state_.shares.end() ? Prefix{} : saved->second.at(ranks_.rank()).end;
  return lists_.try_emplace(set, n_, file(set, ranks_.rank(), ranks_.size()), end).first->second;
}

const KeyList& Store::finished_list(const std::string& set) {
  const KeyList& own = list(set);
  if (ranks_.sum(own.size()) != tally(set).value_or(Tally{}).size) {
    runtime::refuse_directory(directory_, "is damaged: " + set + " is not of the size that was saved");
  }
  return own;
}

std::optional<Tally> Store::tally(const std::string& set) const {
  const auto saved = state_.tallies.find(set);
  if (saved == state_.tallies.end()) return std::nullopt;
  return saved->second;
}

Prefix Store::swept(const std::string& source) const {
  const auto saved = state_.shares.find(source);
  return saved == state_.shares.end() ? Prefix{} : saved->second.at(ranks_.rank()).swept;
}

void Store::save_midway(const std::string& source, Prefix swept, std::uint64_t milliseconds) {
  assert(on_disk());
  state_.tallies[kSpilled] = {.milliseconds = milliseconds};
  record(source, swept);
  record(kSpilled, {});
  commit({});
}

void Store::finish(const std::string& source, const std::string& target, const Tally& tally) {
  state_.tallies[target] = tally;
  if (!on_disk()) return;
  state_.tallies.erase(kSpilled);
  if (state_.shares.contains(source)) {
    for (Share& share : state_.shares[source]) share.swept = {};
  }
  record(target, {});
  commit({kSpilled});
  lists_.clear();  // so that a few files are open at a time, however many sets there are
}

void Store::drop(const std::vector<std::string>& sets) {
  for (const std::string& set : sets) lists_.erase(set);
  if (std::ranges::any_of(sets, [&](const std::string& set) { return state_.shares.contains(set); })) commit(sets);
}

void Store::clear() {
  if (!on_disk()) return;
  lists_.clear();
  state_.tallies.clear();
  state_.shares.clear();
  write_state();
  remove_unlisted_files();
  fs::remove(directory_ / kStateFile);
}

// Syncs every rank's share of the set, and notes them for the next state.
void Store::record(const std::string& set, Prefix swept) {
  const KeyList& own = list(set);
  own.sync();
  std::vector<Share> shares = ranks_.concatenate<Share>({{.end = own.end(), .swept = swept}});
  if (std::ranges::any_of(shares, [](const Share& share) { return share.end.count > 0; })) {
    state_.shares[set] = std::move(shares);
  }
}

void Store::commit(const std::vector<std::string>& dropped) {
  for (const std::string& set : dropped) state_.shares.erase(set);
  if (ranks_.leads()) write_state();
  ranks_.barrier();
  for (const std::string& set : dropped) fs::remove(file(set, ranks_.rank(), ranks_.size()));
}

void Store::write_state() const { runtime::replace_file(directory_ / kStateFile, state_.text()); }

void Store::remove_unlisted_files() const {
  std::set<fs::path> listed;
  for (const auto& [set, shares] : state_.shares) {
    for (std::size_t rank = 0; rank < shares.size(); ++rank) listed.insert(file(set, rank, shares.size()));
  }
  for (const fs::path& entry : fs::directory_iterator(directory_)) {
    const bool unlisted = entry.extension() == kKeysSuffix && !listed.contains(entry);
    if (unlisted || runtime::is_temporary_of(kStateFile, entry.filename().string())) fs::remove(entry);
  }
}

// A single rank leaves its number out, though sortcheck-mpi 1.0.0 did not.
fs::path Store::file(const std::string& set, std::size_t rank, std::size_t ranks) const {
  fs::path numbered = directory_ / fmt::format("{}.{}of{}{}", set, rank, ranks, kKeysSuffix);
  if (ranks > 1 || fs::exists(numbered)) return numbered;
  return directory_ / (set + kKeysSuffix);
}

}  // namespace sortcert::checker
