// The manifest is text:
//
//   sortcert work 2
//   <the job>
//   number NAME VALUE
//   file NAME WORDS CHECKSUM           numbered from 0 after each "rank" line
//   spool NAME
//   block SHARD FILE OFFSET WORDS      of the spool above
//   end CHECKSUM                       of all the text before this line
#include "solver/store/work_dir.hpp"

#include <cstring>
#include <fstream>
#include <limits>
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
constexpr std::string_view kHeading = "sortcert work 2";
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
    text << "spool " << name << '\n';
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

// The texts of all ranks, on rank 0. Each is padded with line ends to whole words.
std::string collect(runtime::Ranks& cluster, std::string text) {
  text.resize((text.size() + sizeof(Word) - 1) / sizeof(Word) * sizeof(Word), '\n');
  std::vector<Words> parcels(cluster.size());
  parcels[0].resize(text.size() / sizeof(Word));
  std::memcpy(parcels[0].data(), text.data(), text.size());
  std::string all;
  for (const Words& part : cluster.exchange(std::move(parcels))) {
    if (!part.empty()) all.append(reinterpret_cast<const char*>(part.data()), part.size() * sizeof(Word));
  }
  return all;
}

void parse(std::istream& text, const fs::path& directory, const runtime::Ranks& cluster, State& state) {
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
      text >> state.numbers[name];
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
        if (cluster.owns(opened.size()) && !file->intact()) {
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
      if (cluster.owns(shard)) {
        spool->blocks.push_back({std::make_shared<Segment>(Segment{nullptr, files[file], offset}), shard, 0, words});
      }
    }
  }
  require(true);
}

}  // namespace

WorkDir::WorkDir(fs::path path, std::string job, runtime::Ranks& cluster, State& state)
    : path_(std::move(path)), job_(std::move(job)), cluster_(cluster) {
  std::error_code error;
  if (cluster_.rank() == 0) take();
  if (cluster_.any(cluster_.rank() == 0 && fs::exists(path_ / kManifest, error))) {
    load(state);
    cluster_.barrier();  // every file has passed its check
  }
  commit(state);
}

std::string WorkDir::data_name() {
  std::random_device source;
  return std::string(kDataPrefix) + std::to_string(std::uint64_t{source()} << 32 | source());
}

void WorkDir::refuse(const std::string& why) const { runtime::refuse_directory(path_, why); }

void WorkDir::take() {
  lock_.emplace(path_);
  const std::vector<std::string> names = lock_->contents(std::string(kManifest));
  if (names.empty() || std::ranges::count(names, kManifest) != 0) return;
  if (names.front().starts_with(kDataPrefix)) refuse("is damaged: " + std::string(kManifest) + " is missing");
  refuse("is not empty, and is not one of sortcert's");
}

void WorkDir::load(State& state) {
  std::stringstream text;
  std::ifstream file(path_ / kManifest, std::ios::binary);
  if (!file) refuse("has a manifest that cannot be read; every rank must see the same directory");
  text << file.rdbuf();
  const std::string_view whole = text.view();
  const std::size_t end = whole.rfind("\nend ") + 1;
  if (whole.substr(end) != last_line(whole.substr(0, end))) {
    refuse("is damaged: " + std::string(kManifest) + " fails its checksum");
  }
  std::string heading;
  std::string job;
  std::getline(std::getline(text, heading), job);
  if (heading != kHeading) refuse("was written by another version of sortcert");
  if (job != job_) refuse("belongs to another job; its second line in " + std::string(kManifest) + " says which");
  try {
    parse(text, path_, cluster_, state);
  } catch (const Error& error) {
    if (error.status != Status::kBadInput) throw;
    refuse(std::string("is damaged: ") + error.what());
  }
}

void WorkDir::commit(const State& state) {
  std::string text = std::string(kHeading) + '\n' + job_ + '\n';
  for (const auto& [name, value] : state.numbers) text += "number " + name + ' ' + std::to_string(value) + '\n';
  text += collect(cluster_, describe(state));
  if (cluster_.rank() == 0) {
    text += last_line(text);
    runtime::replace_file(path_ / kManifest, text);
    remove_unlisted(text);
  }
  cluster_.barrier();  // no rank may make a file while rank 0 removes the unlisted ones
}

void WorkDir::remove_unlisted(const std::string& manifest) const {
  std::set<std::string> listed;
  for (std::size_t at = manifest.find(kDataPrefix); at != std::string::npos; at = manifest.find(kDataPrefix, at + 1)) {
    listed.insert(manifest.substr(at, manifest.find(' ', at) - at));
  }
  std::error_code ignored;  // a file that stays is removed by a later checkpoint
  for (const auto& entry : fs::directory_iterator(path_, ignored)) {
    const std::string name = entry.path().filename();
    if (runtime::is_temporary_of(kManifest, name) || (name.starts_with(kDataPrefix) && !listed.contains(name)))
      fs::remove(entry, ignored);
  }
}

}  // namespace sortcert
