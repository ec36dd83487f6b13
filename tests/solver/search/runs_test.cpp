// Long runs in the small: spilling, stopping and resuming, the work directory, and the estimate.
#include <doctest/doctest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <map>
#include <numeric>
#include <random>

#include "format/error.hpp"
#include "solver/driver/estimate.hpp"
#include "solver/driver/prove.hpp"
#include "solver/plan/band.hpp"
#include "solver/store/store.hpp"
#include "tests/support/scratch.hpp"

namespace sortcert::test {
namespace {

namespace fs = std::filesystem;

// A refutation with layers, a sweep and lemmas.
const Poset kStart = Poset::two_chains(4, 9);

Options job(const std::string& work_dir = "") {
  Options options;
  options.comparisons = 10;
  options.band = Fill::parse("0.95");
  options.full_layers = 2;
  options.threads = 1;
  options.work_dir = work_dir;
  options.checkpoint_interval = {};
  return options;
}

const format::Certificate& unbroken() {
  static const format::Certificate certificate = prove(kStart, job()).certificate;
  return certificate;
}

// Runs until `steps` levels have ended, in any phase, and then calls `act`.
template <class Act>
Proof run_until(Options options, int steps, Act act) {
  options.progress = [&](const Progress& progress) {
    if (progress.finished && --steps == 0) act();
  };
  return prove(kStart, options);
}

bool stops_after(Options options, int steps) {
  std::atomic<bool> stop = false;
  options.stop = &stop;
  try {
    const Proof proof = run_until(options, steps, [&] { stop = true; });
    CHECK((proof.certificate == unbroken()));
    return false;
  } catch (const runtime::Stopped&) {
    return true;
  }
}

template <class Call>
std::string failure(Call call) {
  try {
    call();
  } catch (const Error& error) {
    return std::to_string(static_cast<int>(error.status)) + ": " + error.what();
  }
  return "no failure";
}

std::map<std::string, std::string> contents(const Scratch& scratch, const std::string& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : fs::directory_iterator(scratch / folder)) {
    const std::string name = folder + "/" + entry.path().filename().string();
    files[name] = scratch.get(name);
  }
  return files;
}

// The wait status of a child that runs `body`, which returns its exit status.
template <class Body>
int in_child(Body body) {
  const pid_t child = fork();
  if (child == 0) _exit(body());
  int status = 0;
  waitpid(child, &status, 0);
  return status;
}

TEST_CASE_FIXTURE(Scratch, "stopped in every phase and resumed on other threads, a search gives the same certificate") {
  REQUIRE(!unbroken().refutation.value().nodes.empty());
  Options options = job(root);
  options.checkpoint_interval = std::chrono::hours(1);
  // The passes that go back up begin anew, so each run is given longer.
  int stops = 0;
  for (; stops_after(options, 1 + stops); ++stops) options.threads = 1 + stops % 3;
  CHECK(stops > 5);
  const Proof again = run_until(options, 1, [] { FAIL("a settled budget was searched again"); });
  CHECK(again.resumed);
  CHECK((again.certificate == unbroken()));
  CHECK(again.decisions.at(0).band.fill.decimal() == "0.95");
}

TEST_CASE_FIXTURE(Scratch, "progress tells a resumed level's earlier posets from its own") {
  Options options = job(root);
  REQUIRE(stops_after(options, 3));
  std::vector<Progress> rows;
  options.progress = [&](const Progress& progress) {
    if (progress.finished) rows.push_back(progress);
  };
  prove(kStart, options);
  CHECK(rows.at(0).earlier > 0);
  CHECK(rows.at(0).earlier <= rows.at(0).done);
  for (const Progress& row : std::span(rows).subspan(1)) CHECK(row.earlier == 0);
}

TEST_CASE_FIXTURE(Scratch, "a checkpoint inside a level survives kill -9") {
  for (const int steps : {5, 15}) {
    const Options options = job(*this / std::to_string(steps));
    const int status = in_child([&] { return run_until(options, steps, [] { raise(SIGKILL); }).resumed ? 1 : 0; });
    CHECK(WTERMSIG(status) == SIGKILL);
    Options later = job(options.work_dir);
    later.checkpoint_interval = std::chrono::hours(1);
    later.threads = 2;
    const Proof proof = prove(kStart, later);
    CHECK(proof.resumed);
    CHECK((proof.certificate == unbroken()));
  }
}

TEST_CASE_FIXTURE(Scratch, "a full disk is status 4, and loses no checkpoint") {
  const int status = in_child([&] {
    std::signal(SIGXFSZ, SIG_IGN);
    const rlimit limit{8'000, 8'000};
    setrlimit(RLIMIT_FSIZE, &limit);
    return failure([&] { prove(kStart, job(root)); }).starts_with("4: cannot write") ? 0 : 1;
  });
  CHECK(status == 0);
  Options later = job(root);
  later.checkpoint_interval = std::chrono::hours(1);
  const Proof proof = prove(kStart, later);
  CHECK(proof.resumed);
  CHECK((proof.certificate == unbroken()));
}

TEST_CASE_FIXTURE(Scratch, "a work directory that is another's, in use or damaged is refused and left alone") {
  Options options = job(*this / "work");
  options.checkpoint_interval = std::chrono::hours(1);
  REQUIRE(stops_after(options, 4));
  std::string data;
  for (const auto& [name, bytes] : contents(*this, "work")) data = name.find(".data.") != name.npos ? name : data;
  const std::string manifest = "work/sortcert.manifest";
  std::string why;
  std::optional<Store> user;
  runtime::Ranks alone;
  SUBCASE("another job") {
    options.full_layers = 3;
    why = "belongs to another job";
  }
  SUBCASE("in use") {
    fs::remove_all(options.work_dir);
    user.emplace(StoreOptions{.work_dir = options.work_dir, .job = "any job"}, alone);
    why = "is in use";
  }
  SUBCASE("a changed manifest") {
    put(manifest, get(manifest).insert(40, "1"));
    why = "is damaged: sortcert.manifest fails its checksum";
  }
  SUBCASE("an empty manifest") {
    put(manifest, "");
    why = "is damaged: sortcert.manifest fails its checksum";
  }
  SUBCASE("no manifest") {
    fs::remove(*this / manifest);
    why = "is damaged: sortcert.manifest is missing";
  }
  SUBCASE("changed data") {
    std::string bytes = get(data);
    bytes[0] ^= 1;
    put(data, bytes);
    why = "is damaged: " + data.substr(5) + " fails its checksum";
  }
  SUBCASE("cut data") {
    put(data, "");
    why = "is damaged: " + data.substr(5) + " is missing or cut short";
  }
  SUBCASE("someone's files") {
    fs::remove_all(options.work_dir);
    fs::create_directory(options.work_dir);
    put("work/thesis.tex", "precious");
    why = "is not empty";
  }
  const auto before = contents(*this, "work");
  CHECK_HAS(failure([&] { prove(kStart, options); }), "3: the work directory " + options.work_dir + " " + why);
  CHECK((contents(*this, "work") == before));
}

// One slip of a disk or of a copy.
std::string damaged(std::string bytes, std::mt19937& random) {
  const std::size_t at = random() % bytes.size();
  const std::size_t length = std::min<std::size_t>(1 + random() % 64, bytes.size() - at);
  switch (random() % 6) {
    case 0:
      return bytes.replace(at, 1, 1, static_cast<char>(bytes[at] ^ 1 << random() % 8));
    case 1:
      return bytes.replace(at, length, length, '\0');
    case 2:
      return bytes.erase(at, length);
    case 3:
      return bytes.erase(at);
    case 4:
      return bytes.insert(at / 8 * 8, bytes.substr(at / 8 * 8, 16));
    default:
      return bytes + bytes.substr(at, length);
  }
}

TEST_CASE_FIXTURE(Scratch, "after random damage a work directory is refused and left alone, or gives the same proof") {
  std::mt19937 random(1);
  int refused = 0;
  int resumed = 0;
  for (const int steps : {3, 9, 15}) {
    const std::string folder = std::to_string(steps);
    Options options = job(*this / folder);
    options.checkpoint_interval = std::chrono::hours(1);
    REQUIRE(stops_after(options, steps));
    const auto saved = contents(*this, folder);
    for (int trial = 0; trial < 40; ++trial) {
      CAPTURE(steps);
      CAPTURE(trial);
      auto files = saved;
      std::string& victim = (trial % 2 == 0 ? *files.begin() : *files.rbegin()).second;  // data, or the manifest
      victim = damaged(victim, random);
      fs::remove_all(options.work_dir);
      fs::create_directory(options.work_dir);
      for (const auto& [name, bytes] : files) put(name, bytes);
      std::optional<Proof> proof;
      const std::string why = failure([&] { proof = prove(kStart, options); });
      ++(proof ? resumed : refused);
      if (proof) {
        CHECK((proof->resumed && proof->certificate == unbroken()));
      } else {
        CHECK_HAS(why, "3: the work directory " + options.work_dir + " is damaged");
        CHECK((contents(*this, folder) == files));
      }
    }
  }
  CHECK(refused > 60);
  CHECK(resumed > 0);  // bytes past a data file's saved end are what a crash leaves
}

TEST_CASE("past half of the budget lists go to disk, and read back the same") {
  runtime::Ranks alone;
  Store store({.budget = 1 << 20}, alone);
  Spool& spool = store.spool("list");
  for (Word i = 0; i < 8; ++i) store.add(spool, i, Words(1 << 15, i));
  Words scratch;
  for (const Block& block : spool.blocks) {
    CHECK((block.segment->file != nullptr) == (block.shard >= 4));
    CHECK(std::ranges::count(block.read(scratch), block.shard) == 1 << 15);
  }
  CHECK_HAS(failure([&] { store.make_room(9 << 20, "a filter"); }),
            "4: the memory budget of 1.00 MiB is too small for a filter; give --memory 256M");
  CHECK(std::ranges::all_of(spool.blocks, [](const Block& block) { return !block.segment->memory; }));
}

TEST_CASE("when many small requests pass the budget together, more than that budget is advised") {
  runtime::Ranks alone;
  Store store({.budget = 1 << 30}, alone);
  const std::string message = failure([&] {
    for (int i = 0; i < 1024; ++i) store.admit(1 << 20, 1, "a buffer");
  });
  const std::string opening = "4: the memory budget of 1.00 GiB is too small for a buffer; give --memory ";
  REQUIRE(message.starts_with(opening));
  CHECK(std::stoi(message.substr(opening.size())) > 3 * 1024);
}

TEST_CASE("a band is an exact decimal") {
  for (const std::string text : {"1", "0.775", "0.000000001", "0.9"}) CHECK(Fill::parse(text).decimal() == text);
  CHECK(Fill::parse(".80").billionths == Fill::parse("00.8").billionths);
  for (const std::string text :
       {"", ".", "0", "1.01", "-0.5", "0,8", "8e-1", "0.8.1", "0.1234567891", "18446744073709551617"}) {
    CHECK_HAS(failure([&] { Fill::parse(text); }), "2: the band must be");
  }
  const auto claims = Band{Fill::parse("0.75"), 2}.claims(Poset::antichain(32), 127);
  CHECK((claims[2].least_extensions == 1 && claims[3].least_extensions == 6));
  CHECK((claims[127].least_extensions == Count{3} << 125));
}

TEST_CASE("a taper widens the band downward, within the scope rule") {
  const Poset start = Poset::antichain(32);
  const auto claims = Band{.fill = Fill::parse("0.75"), .full_layers = 2, .taper = 12}.claims(start, 40);
  CHECK((claims[12].least_extensions == 3072));  // 0.75 * 2^12
  CHECK((claims[10].least_extensions == 728));   // 0.71 * 2^10, rounded up
  CHECK((claims[2].least_extensions == 1));
  for (const int taper : {12, 127}) {  // the second runs out of fill
    const auto all = Band{.fill = Fill::parse("0.3"), .full_layers = 0, .taper = taper}.claims(start, 127);
    for (int level = 1; level <= 127; ++level) {
      CHECK((all[level - 1].least_extensions >= 1));
      CHECK((all[level - 1].least_extensions <= (all[level].least_extensions + 1) / 2));
    }
  }
}

TEST_CASE_FIXTURE(Scratch, "a chosen plan survives a stop, and its options repeat it" * doctest::test_suite("slow")) {
  const Poset start = Poset::antichain(13);
  Options options;
  options.comparisons = 33;
  options.work_dir = root;
  std::atomic<bool> stop = false;
  Options stopping = options;
  stopping.stop = &stop;
  stopping.progress = [&](const Progress& progress) {
    if (progress.phase == Phase::kBackward && progress.level == 7) stop = true;
  };
  CHECK_THROWS_AS(prove(start, stopping), runtime::Stopped);
  const Proof resumed = prove(start, options);
  const Band band = resumed.decisions.at(0).band;
  CHECK(resumed.resumed);
  CHECK(band.taper > band.full_layers + 1);
  CHECK((prove(start, options).certificate == resumed.certificate));  // from the settled bound
  options.work_dir.clear();
  options.band = band.fill;
  options.full_layers = band.full_layers;
  options.taper = band.taper;
  CHECK((prove(start, options).certificate == resumed.certificate));
}

TEST_CASE("the estimate for 13 elements is within a factor of 2, and prove takes its band" *
          doctest::test_suite("slow")) {
  Options options;
  options.comparisons = 33;
  options.threads = 1;
  const Cost guess = estimate(Poset::antichain(13), options).whole;
  options.threads = 2;
  const Decision attempt = prove(Poset::antichain(13), options).decisions.at(0);
  CHECK(attempt.band.fill.billionths == guess.band.fill.billionths);
  CHECK(attempt.band.full_layers == guess.band.full_layers);
  LevelFigures sum;
  for (const LevelFigures& level : attempt.levels) sum = {sum.layer + level.layer, sum.forward + level.forward};
  for (const auto& [levels, actual] : {std::pair(guess.layers, sum.layer), std::pair(guess.forward, sum.forward)}) {
    const double ratio = std::accumulate(levels.begin(), levels.end(), 0.0) / static_cast<double>(actual);
    CHECK(ratio > 0.5);
    CHECK(ratio < 2);
  }
}

TEST_CASE_FIXTURE(Scratch, "the estimate knows that checkpoints free memory") {
  const Cost plain = estimate(kStart, job()).whole;
  Options options = job(*this / "work");
  CHECK(estimate(kStart, options).whole.memory_bytes < plain.memory_bytes);
  options.checkpoint_interval = std::chrono::hours(24);
  CHECK(estimate(kStart, options).whole.memory_bytes == plain.memory_bytes);
}

TEST_CASE("the model of a cluster divides what grows with the search, and holds the tree against the format") {
  const Poset start = Poset::antichain(20);
  const auto search_of = [](double posets) {
    Cost cost = least_cost(62);
    cost.band.fill = Fill::parse("0.8");
    cost.layers.assign(63, posets / 63);
    cost.forward = cost.layers;
    cost.threads = 2;
    cost.prove_seconds = 1e6;
    cost.check_seconds = 2e6;
    cost.held_bytes = 5 * posets;
    cost.stored_bytes = 20 * posets;
    return std::vector{cost};
  };
  const ClusterCost one = on_cluster(start, search_of(1e11), 1, 1);
  CHECK(one.prove.seconds == doctest::Approx(2e6));
  CHECK(one.check.seconds == doctest::Approx(4e6));
  CHECK(one.prove.traffic_bytes == 0);
  const ClusterCost many = on_cluster(start, search_of(1e11), 10, 8);
  for (const auto program : {&ClusterCost::prove, &ClusterCost::check}) {
    CHECK((many.*program).seconds > (one.*program).seconds / 80);
    CHECK((many.*program).seconds < (one.*program).seconds / 60);
    CHECK((many.*program).memory_bytes < (one.*program).memory_bytes / 6);
    CHECK((many.*program).disk_bytes == doctest::Approx((one.*program).disk_bytes / 10));
    CHECK((many.*program).traffic_bytes > 1e11);
  }
  CHECK(on_cluster(start, search_of(1e9), 10, 8).tree_fit() == TreeFit::kFits);
  CHECK(many.tree_fit() == TreeFit::kMayNotFit);
  CHECK(on_cluster(start, search_of(1e13), 10, 8).tree_fit() == TreeFit::kTooLarge);
}

TEST_CASE("however large the layers, only a few are full") {
  Options options;
  options.threads = 1;
  options.band = Fill::parse("0.01");
  options.comparisons = 29;
  CHECK(estimate(Poset::antichain(12), options).whole.band.full_layers <= 9);
}

}  // namespace
}  // namespace sortcert::test
