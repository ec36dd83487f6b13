// The manifest is text:
//
//   sortcert work 3
//   <the job>
//   number NAME VALUE
//   file NAME WORDS CHECKSUM           numbered from 0 after each "rank" line
//   spool NAME
//   block SHARD FILE OFFSET WORDS      of the spool above
//   end CHECKSUM                       of all the text before this line
#include "solver/store/work_dir.hpp"

#include <random>
#include <set>
#include <sstream>
#include <utility>

#include "format/error.hpp"
#include "runtime/files.hpp"

namespace sortcert {
namespace {

namespace fs = std::filesystem;

// A change to keys, hashes, shards or records needs a new number here.
constexpr std::string_view kHeading = "sortcert work 3";
constexpr std::string_view kOlderHeading = "sortcert work 2";  // lacks some numbers, which their readers allow for
constexpr std::string_view kManifest = "sortcert.manifest";
constexpr std::string_view kDataPrefix = "sortcert.data.";

std::string last_line(std::string_view text) {
  std::uint64_t sum = 0;
  for (const char letter : text) sum = scramble(sum + static_cast<unsigned char>(letter) + 1);
  return "end " + std::to_string(sum) + "\n";
}

// Syncs each file that it names.
std::string describe(const State& state) {
  std::ostringstream text;
  std::map<DataFile*, std::size_t> files;
  text << "rank\n";
  for (const auto& [name, spool] : state.spools) {
    if (!spool.blocks.empty()) text << "spool " << name << '\n';
    for (const Block& block : spool.blocks) {
      DataFile& file = *block.segment->file;
      const auto [entry, first] = files.emplace(&file, files.size());
      if (first) {
        file.keep();
        text << "file " << file.path().filename().string() << ' ' << file.words() << ' ' << file.checksum() << '\n';
      }
      text << "block " << block.shard << ' ' << entry->second << ' ' << block.segment->offset + block.begin << ' '
           << block.size() << '\n';
    }
  }
  return text.str();
}

// The texts of all ranks, on the leading one.
std::string collect(runtime::Ranks& ranks, const std::string& text) {
  std::vector<std::vector<char>> parcels(ranks.size());
  parcels[0].assign(text.begin(), text.end());
  std::string all;
  for (const std::vector<char>& part : ranks.exchange(std::move(parcels))) all.append(part.begin(), part.end());
  return all;
}

void parse(std::istream& text, const fs::path& directory, const runtime::Ranks& ranks, State& state,
           const Guard& guard) {
  const auto require = [&](bool holds) {
    if (!holds || !text) throw Error(Status::kBadInput, std::string(kManifest) + " is malformed");
  };
  std::map<std::string, std::shared_ptr<DataFile>> opened;
  std::vector<std::shared_ptr<DataFile>> files;
  Spool* spool = nullptr;
  for (std::string kind, name; text >> kind && kind != "end";) {
    if (kind == "rank") {
      files.clear();
    } else if (kind == "number") {
      text >> name;
      text >> state.numbers[name].emplace();
    } else if (kind == "spool") {
      text >> name;
      spool = &state.spools[name];
    } else if (kind == "file") {
      std::uint64_t words = 0;
      std::uint64_t checksum = 0;
      text >> name >> words >> checksum;
      require(name.starts_with(kDataPrefix) && name.find('/') == std::string::npos);
      auto& file = opened[name];
      if (!file) {
        file = std::make_shared<DataFile>(directory / name, words, checksum);
        if (ranks.owns(opened.size()) && !file->intact(guard)) {
          throw Error(Status::kBadInput, name + " fails its checksum");
        }
      }
      files.push_back(file);
    } else {
      std::uint32_t shard = 0;
      std::uint32_t words = 0;
      std::uint64_t file = 0;
      std::uint64_t offset = 0;
      text >> shard >> file >> offset >> words;
      require(kind == "block" && spool != nullptr && file < files.size());
      require(offset <= files[file]->words() && words <= files[file]->words() - offset);
      if (ranks.owns(shard)) {
        const Segment segment{.memory = nullptr, .file = files[file], .offset = offset};
        spool->blocks.push_back({.segment = std::make_shared<Segment>(segment), .shard = shard, .end = words});
      }
    }
  }
  require(true);
}

}  // namespace

WorkDir::WorkDir(fs::path path, std::string job, runtime::Ranks& ranks, State& state, const Guard& guard)
    : path_(std::move(path)), job_(std::move(job)), ranks_(ranks) {
  if (ranks_.any(ranks_.leads() && take())) {
    load(state, guard);
    ranks_.barrier();  // every file has passed its check
  }
  commit(state);
}

std::string WorkDir::data_name() {
  std::random_device source;
  return std::string(kDataPrefix) + std::to_string(std::uint64_t{source()} << 32 | source());
}

void WorkDir::refuse(const std::string& why) const { runtime::refuse_directory(path_, why); }

bool WorkDir::take() {
  lock_.emplace(path_);
  const std::vector<std::string> names = lock_->contents(std::string(kManifest));
  if (names.empty()) return false;
  if (std::ranges::count(names, kManifest) != 0) return true;
  if (names.front().starts_with(kDataPrefix)) refuse("is damaged: " + std::string(kManifest) + " is missing");
  refuse("is not empty, and is not one of sortcert's");
}

void WorkDir::load(State& state, const Guard& guard) {
  if (!ranks_.leads() && !fs::exists(path_ / kManifest))
    refuse("has no manifest here; every rank must see the same directory");
  std::istringstream text(runtime::read_file(path_ / kManifest, SIZE_MAX));
  const std::string_view whole = text.view();
  const std::size_t end = whole.rfind("\nend ") + 1;
  if (whole.substr(end) != last_line(whole.substr(0, end))) {
    refuse("is damaged: " + std::string(kManifest) + " fails its checksum");
  }
  std::string heading;
  std::string job;
  std::getline(std::getline(text, heading), job);
  if (heading != kHeading && heading != kOlderHeading) refuse("was written by another version of sortcert");
  if (job != job_) refuse("belongs to another job; its second line in " + std::string(kManifest) + " says which");
  try {
    parse(text, path_, ranks_, state, guard);
  } catch (const Error& error) {
    if (error.status != Status::kBadInput) throw;
    refuse(std::string("is damaged: ") + error.what());
  }
}

void WorkDir::commit(const State& state) {
  std::string text = std::string(kHeading) + '\n' + job_ + '\n';
  for (const auto& [name, value] : state.numbers) {
    if (value) text += "number " + name + ' ' + std::to_string(*value) + '\n';
  }
  text += collect(ranks_, describe(state));
  if (ranks_.leads()) {
    text += last_line(text);
    runtime::replace_file(path_ / kManifest, text);
    remove_unlisted(text);
  }
  ranks_.barrier();  // no rank may make a file while rank 0 removes the unlisted ones
}

void WorkDir::remove_unlisted(const std::string& manifest) const {
  std::set<std::string> listed;
  for (std::size_t at = manifest.find(kDataPrefix); at != std::string::npos; at = manifest.find(kDataPrefix, at + 1)) {
    listed.insert(manifest.substr(at, manifest.find(' ', at) - at));
  }
  std::error_code ignored;  // a file that stays is removed by a later checkpoint
  for (const auto& entry : fs::directory_iterator(path_, ignored)) {
    const std::string name = entry.path().filename();
    const bool unlisted = name.starts_with(kDataPrefix) && !listed.contains(name);
    if (unlisted || runtime::is_temporary_of(kManifest, name)) fs::remove(entry, ignored);
  }
}

}  // namespace sortcert
