// After the job's line, the state has these lines, and then a checksum:
//
//   tally SET SIZE SEEDED MILLISECONDS
//   share SET KEYS SUM KEYS SUM          one for each rank: the marks of its file's end and of the sweep's place in it
#include "checker/fast/mpi/shares.hpp"

#include <fmt/format.h>
#include <sys/file.h>

#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "checker/fast/mpi/post.hpp"

namespace sortcert::mpi {
namespace {

namespace fs = std::filesystem;
using checker::Mark;
using checker::Pile;

constexpr std::uint64_t kChunk = 1U << 16;  // keys

bool is_temporary(const fs::path& path) { return path.filename().string().starts_with("state.tmp"); }

// Reads the next chunk before `end`. At `end`, the checksum shows that the keys are those that were saved.
void read_on(const Pile& pile, Mark& at, Mark end, std::vector<Word>& keys) {
  const std::uint64_t count = std::min(kChunk, end.count - at.count);
  at = {at.count + count, at.sum + pile.read(at.count, count, keys)};
  pile.require_whole(at.count < end.count || at.sum == end.sum, "fails its checksum");
}

}  // namespace

Shares::Shares(World& world, int n, checker::Memory* memory, std::string directory, const std::string& job)
    : world_(world), n_(n), memory_(memory), directory_(std::move(directory)), job_(job + "\n") {
  if (directory_.empty()) return;
  const std::string own = world_.leads() ? take_directory() : "";
  std::vector<char> state(own.begin(), own.end());
  world_.broadcast(state);
  if (!fs::exists(directory_ + "/state")) refuse("is not the one that rank 0 sees; all ranks must share it");
  parse({state.begin(), state.end()});
  resumed_ = !tallies.empty();

  std::vector<Word> keys;
  for (const auto& [set, saved] : saved_) {
    for (std::size_t rank = world_.rank(); rank < saved.size(); rank += world_.size()) {
      if (saved[rank].end.count == 0) continue;
      const Pile pile(n_, memory_, file(set, rank, saved.size()), saved[rank].end);
      for (Mark at; at.count < pile.size(); verify(pile, keys)) read_on(pile, at, pile.mark(), keys);
    }
  }
  world_.barrier();
  if (world_.leads()) remove_unlisted();
  world_.barrier();
  for (const auto& [set, saved] : std::map(saved_)) {
    if (std::ssize(saved) != world_.size()) deal_anew(set);
  }
}

// Returns the state.
std::string Shares::take_directory() {
  if (fs::exists(directory_) && !fs::is_directory(directory_)) refuse("is no directory");
  fs::create_directories(directory_);
  lock_.reset(std::fopen(directory_.c_str(), "re"));
  runtime::require_io(lock_ != nullptr, "open", directory_);
  // Some cluster file systems have no locks. Every file is held against its checksum whenever it is read.
  if (flock(fileno(lock_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) refuse("is in use");
  if (!fs::is_regular_file(directory_ + "/state")) {
    for (const fs::path& entry : fs::directory_iterator(directory_)) {
      if (!is_temporary(entry) && entry.filename() != "lost+found") refuse("holds other files than a check's");
    }
    write_state();
  }
  std::ifstream in(directory_ + "/state");
  std::string state(job_.size(), '\0');
  if (!in.read(state.data(), std::ssize(state)) || state != job_) {
    refuse("belongs to another certificate, program or version, or is damaged");
  }
  return state.append(std::istreambuf_iterator(in), {});
}

void Shares::parse(const std::string& state) {
  std::istringstream in(state.substr(job_.size()));
  for (std::string kind, set; in >> kind >> set && kind != "checksum";) {
    if (kind == "tally") {
      in >> tallies[set].size >> tallies[set].seeded >> tallies[set].milliseconds;
    } else {
      auto& [end, done] = saved_[set].emplace_back();
      in >> end.count >> end.sum >> done.count >> done.sum;
    }
  }
  if (state != text()) refuse("is damaged: its state fails its checksum");
}

// A build that spells classes differently would miss them all, so one key of each chunk will show it.
void Shares::verify(const Pile& pile, Keys keys) const {
  const checker::Key key = checker::key_of(checker::poset_of(keys.data(), n_));
  const std::size_t width = checker::key_width(n_);
  pile.require_whole(std::ranges::equal(keys.first(width), Keys(key).first(width)), "has keys of another form");
}

// The keys that the sweep is done with go first, so that one mark again divides them from the rest.
void Shares::deal_anew(const std::string& set) {
  const std::vector<Saved> old = std::move(saved_.extract(set).mapped());
  const std::size_t width = checker::key_width(n_);
  Share& share = (*this)[set];
  for (const bool done : {true, false}) {
    if (!done) share.done = share.pile.mark();
    for (std::size_t first = 0; first < old.size(); first += world_.size()) {
      const std::size_t rank = first + world_.rank();
      const Saved from = rank < old.size() ? old[rank] : Saved{};
      const Pile pile(n_, memory_, from.end.count > 0 ? file(set, rank, old.size()) : "", from.end);
      Mark at = done ? Mark{} : from.done;
      for (const Mark end = done ? from.done : from.end; world_.sum(end.count - at.count) > 0;) {
        std::vector<Word> keys;
        if (at.count < end.count) read_on(pile, at, end, keys);
        std::vector<std::vector<Word>> parcels(world_.size());
        for (Keys rest = keys; !rest.empty(); rest = rest.subspan(width)) {
          std::copy_n(rest.begin(), width, std::back_inserter(parcels[owner(rest.first(width), world_)]));
        }
        for (const auto& parcel : world_.exchange(std::move(parcels))) share.pile.append(parcel);
      }
    }
  }
  save({set});
  for (std::size_t rank = world_.rank(); rank < old.size(); rank += world_.size()) {
    fs::remove(file(set, rank, old.size()));
  }
}

Shares::Share& Shares::operator[](const std::string& set) {
  const Saved saved = saved_.contains(set) ? saved_[set].at(world_.rank()) : Saved{};
  const std::string path = directory_.empty() ? "" : file(set, world_.rank(), world_.size());
  return shares_.try_emplace(set, n_, memory_, path, saved.end, saved.done).first->second;
}

// A share is on the disk before the state names it, and stays there until the state does not.
void Shares::save(std::initializer_list<std::string> sets, const std::string& dropped) {
  shares_.erase(dropped);
  if (directory_.empty()) return;
  const bool changed = saved_.erase(dropped) + sets.size() > 0;
  for (const std::string& set : sets) {
    const Share& share = (*this)[set];
    share.pile.sync();
    saved_[set].clear();
    for (const auto& theirs : world_.gather<Saved>({{share.pile.mark(), share.done}}))
      saved_[set].push_back(theirs.at(0));
  }
  if (changed && world_.leads()) write_state();
  world_.barrier();
  if (!dropped.empty()) fs::remove(file(dropped, world_.rank(), world_.size()));
}

void Shares::clear() {
  if (directory_.empty()) return;
  tallies.clear(), saved_.clear();
  write_state();
  remove_unlisted();
  fs::remove(directory_ + "/state");
}

void Shares::remove_unlisted() const {
  std::set<fs::path> listed;
  for (const auto& [set, saved] : saved_) {
    for (std::size_t rank = 0; rank < saved.size(); ++rank) listed.insert(file(set, rank, saved.size()));
  }
  for (const fs::path& entry : fs::directory_iterator(directory_)) {
    if (is_temporary(entry) || (entry.extension() == ".keys" && !listed.contains(entry))) fs::remove(entry);
  }
}

void Shares::write_state() const { runtime::replace_file(directory_ + "/state", text()); }

std::string Shares::text() const {
  std::string lines = job_;
  for (const auto& [set, t] : tallies)
    lines += fmt::format("tally {} {} {} {}\n", set, t.size, t.seeded, t.milliseconds);
  for (const auto& [set, saved] : saved_) {
    for (const auto& [end, done] : saved) {
      lines += fmt::format("share {} {} {} {} {}\n", set, end.count, end.sum, done.count, done.sum);
    }
  }
  return lines + fmt::format("checksum {}\n", checker::hash(std::vector<Word>(lines.begin(), lines.end()), 0));
}

std::string Shares::file(const std::string& set, std::size_t rank, std::size_t ranks) const {
  return fs::path(directory_) / fmt::format("{}.{}of{}.keys", set, rank, ranks);
}

void Shares::refuse(const std::string& cause) const {
  throw Error(Status::kBadInput, "the work directory " + directory_ + " " + cause);
}

}  // namespace sortcert::mpi
