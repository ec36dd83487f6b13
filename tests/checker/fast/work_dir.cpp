// Spilling, saving and resuming.
#include "checker/fast/identity.hpp"
#include "checker/fast/poset/nauty.hpp"
#include "checker/fast/store/state.hpp"
#include "format/check_cost.hpp"
#include "runtime/directory_lock.hpp"
#include "tests/checker/fast/reference.hpp"

using namespace reference;
namespace fs = std::filesystem;

namespace {

struct Watcher : Observer {
  void resumed(const std::vector<std::string>& earlier) override { sources = earlier; }
  void began(SetKind /*kind*/, int r) override { level = r; }
  void advanced(std::uint64_t done, std::uint64_t /*total*/) override { rounds.emplace_back(level, done); }
  void finished(const FinishedSet& set) override { sizes.push_back(set.size); }

  int level = 0;
  std::vector<std::string> sources;
  std::vector<std::pair<int, std::uint64_t>> rounds;  // the level of each, and the keys that were done after it
  std::vector<std::uint64_t> sizes;
};

// With a save after each chunk, stops after two chunks of the sweep for layer 9. Returns the keys done after the first.
std::uint64_t stop_in_layer_nine(const format::Certificate& certificate, const std::string& directory) {
  Watcher watcher;
  const auto in_nine = [](const auto& round) { return round.first == 9; };
  const auto stop = [&] { return std::ranges::count_if(watcher.rounds, in_nine) >= 2; };
  REQUIRE(verdict(certificate, {.work_dir = directory, .save_every = 0, .stop = stop}, &watcher) == "stopped");
  return std::ranges::find_if(watcher.rounds, in_nine)->second;
}

std::map<std::string, std::string> contents(const Scratch& dir, const std::string& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : fs::directory_iterator(dir / folder)) {
    files[entry.path().filename()] = dir.get(folder + "/" + entry.path().filename().string());
  }
  return files;
}

void change_state(const Scratch& dir, const std::function<void(State&)>& change) {
  State state = State::parse(dir.get("w/state")).value();
  change(state);
  dir.put("w/state", state.text());
}

}  // namespace

TEST_CASE("a check resumes inside a level, on another number of threads, without doing anything twice") {
  const Scratch dir;
  const auto certificate = published_layers(12);
  CHECK(stop_in_layer_nine(certificate, dir / "w") == 128);
  change_state(dir, [](State& state) { state.sources = {"0a1b"}; });
  CHECK(stop_in_layer_nine(certificate, dir / "w") == 3 * 128);

  Watcher watcher;
  CHECK(verdict(certificate, {.threads = 3, .work_dir = dir / "w"}, &watcher) == "S(12) >= 29");
  CHECK(watcher.rounds.front().first == 9);
  CHECK(watcher.sources == std::vector<std::string>{"0a1b", source_digest()});
  CHECK(fs::is_empty(dir / "w"));
  CHECK(verdict(certificate, {.stop = [] { return true; }}) == "stopped");
}

TEST_CASE("a work directory that is foreign, damaged or in use is refused by name and left as it is") {
  const Scratch dir;
  const auto certificate = published_layers(12);
  stop_in_layer_nine(certificate, dir / "w");
  const auto saved = contents(dir, "w");
  const auto refused = [&](const std::string& cause) {
    const auto before = contents(dir, "w");
    const std::string result = verdict(certificate, {.work_dir = dir / "w"});
    CHECK_HAS(result, "3 the work directory ");
    CHECK_HAS(result, dir / "w");
    CHECK_HAS(result, cause);
    CHECK(contents(dir, "w") == before);
    for (const auto& [name, bytes] : saved) dir.put("w/" + name, bytes);
  };
  {
    const sortcert::runtime::DirectoryLock other(dir / "w");
    refused("is in use");
  }
  change_state(dir, [](State& state) { state.certificate = "other"; });
  refused("belongs to another certificate");
  change_state(dir, [](State& state) { state.nauty = "nauty 2.4"; });
  refused("has keys from nauty 2.4, not from " + nauty_version());
  change_state(dir, [](State& state) { state.shares["../layer1"] = state.shares["layer1"]; });
  refused("is damaged");
  for (const std::string name : {"layer3.keys", "layer8.keys", "spilled.keys"}) {
    std::string bytes = saved.at(name);
    dir.put("w/" + name, bytes.substr(0, bytes.size() - 1));
    refused(name + " is cut short");
    bytes[bytes.size() - 1] ^= 0x40;
    dir.put("w/" + name, bytes);
    refused(name + " fails its checksum");
    bytes[0] ^= 1;
    dir.put("w/" + name, bytes);
    refused(name + " has keys of another form");
    fs::remove(dir / "w/" + name);
    refused(name + " is missing");
  }
  for (std::size_t at = 0; at < saved.at("state").size(); at += 29) {
    std::string bytes = saved.at("state");
    dir.put("w/state", bytes.substr(0, at));
    refused("is damaged");
    bytes[at] ^= 1;
    dir.put("w/state", bytes);
    refused("is damaged");
  }
  fs::remove(dir / "w/state");
  refused("holds other files");
  CHECK_HAS(verdict(certificate, {.work_dir = dir / "w/state"}), "/w/state is not a directory");
  CHECK(verdict(certificate, {.work_dir = dir / "w"}) == "S(12) >= 29");
}

TEST_CASE("a set that has lost its classes is not taken for empty") {
  const Scratch dir;
  const auto certificate = published_layers(12);
  stop_in_layer_nine(certificate, dir / "w");
  change_state(dir, [](State& state) { state.shares.erase("layer3"); });
  CHECK_HAS(verdict(certificate, {.work_dir = dir / "w"}), "is damaged: layer3 is not of the size that was saved");
}

TEST_CASE("a file that cannot be opened or read is not called damaged") {
  const Scratch dir;
  const auto certificate = published_layers(12);
  stop_in_layer_nine(certificate, dir / "w");
  // Permissions would not hold for root.
  fs::rename(dir / "w/layer5.keys", dir / "kept");
  fs::create_symlink("layer5.keys", dir / "w/layer5.keys");
  CHECK_HAS(verdict(certificate, {.work_dir = dir / "w"}), "4 cannot open " + dir / "w/layer5.keys: ");
  fs::remove(dir / "w/layer5.keys");
  REQUIRE(dir.shell("mkfifo w/layer5.keys").status == 0);
  CHECK_HAS(verdict(certificate, {.work_dir = dir / "w"}), "4 cannot read " + dir / "w/layer5.keys: ");
  fs::rename(dir / "kept", dir / "w/layer5.keys");
  CHECK(verdict(certificate, {.work_dir = dir / "w"}) == "S(12) >= 29");
}

TEST_CASE("a budget too small for memory alone holds with a work directory") {
  const Scratch dir;
  format::Certificate certificate = published_layers(13);
  certificate.refutation->layers.resize(13);
  const std::uint64_t budget = format::check_overhead(certificate, 1, 1) + 1'200'000;
  CHECK_HAS(verdict(certificate, {.memory = budget}), "4 out of memory, with a budget of 11M; the declared sizes need");
  bool spilled = false;
  const auto watch = [&] {
    spilled = spilled || fs::exists(dir / "w/spilled.keys");
    return false;
  };
  CHECK(verdict(certificate, {.memory = budget, .work_dir = dir / "w", .stop = watch}) == "S(13) >= 33");
  CHECK(spilled);
}

// Each was killed in mid-level: sortcheck in a layer and in the obligations, and sortcheck-mpi on 3 ranks and on 1.
TEST_CASE("the work directories of release 1.0.0 resume where they were stopped") {
  const Scratch dir;
  REQUIRE(dir.shell("tar xf '" SOURCE_DIR "/tests/compatibility/work/release-1.0.0.tar.zst'").status == 0);
  const format::File file = format::read(dir / "stopped.cert");
  if (nauty_version() != "nauty 2.8.6") {
    CHECK_THROWS_AS(check(file, {.work_dir = dir / "in-layers"}), sortcert::Error);
    return;
  }
  Watcher afresh;
  check(file, {}, afresh);
  using Round = std::pair<int, std::uint64_t>;
  for (const auto& [name, next] : {std::pair{"in-layers", Round{5, 256}},
                                   {"in-obligations", {17, 152}},
                                   {"three-ranks", {5, 512}},
                                   {"one-rank", {17, 152}}}) {
    Watcher watcher;
    CHECK(check(file, {.work_dir = dir / name, .save_every = 0}, watcher).text() == "S(12) >= 30");
    CHECK(watcher.rounds.front() == next);
    CHECK(watcher.sizes == afresh.sizes);
    CHECK(watcher.sources == std::vector<std::string>{"unknown"});
    CHECK(fs::is_empty(dir / name));
  }
}
