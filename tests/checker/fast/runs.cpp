// Memory, work directories, and the program as users call it.
#include <fcntl.h>
#include <spawn.h>
#include <unistd.h>

#include <csignal>

#include "runtime/files.hpp"
#include "tests/checker/fast/reference.hpp"

using namespace reference;
namespace fs = std::filesystem;

namespace {

const std::string kProgram = "'" BIN_DIR "/sortcheck' ";

// Stops once `chunks` chunks have been dealt within the sweep for `target`.
Options stopping_in(const std::string& directory, const std::string& target, int chunks = 2) {
  const auto left = std::make_shared<std::atomic<int>>(chunks);
  return {.work_dir = directory,
          .stop = [=] { return *left <= 0; },
          .progress = [=](const Sweep& sweep, auto, auto) { *left -= sweep.target == target ? 1 : 0; }};
}

std::map<std::string, std::string> contents(const Scratch& dir, const std::string& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : fs::directory_iterator(dir / folder)) {
    files[entry.path().filename()] = dir.get(folder + "/" + entry.path().filename().string());
  }
  return files;
}

// The first 13 layers for 13 elements: enough to spill, and to be caught running.
format::Certificate larger() {
  format::Certificate certificate = published_layers(13);
  certificate.refutation->layers.resize(13);
  return certificate;
}

}  // namespace

TEST_CASE("a check resumes inside a level, on another number of threads, without doing anything twice") {
  const Scratch dir;
  const auto certificate = published_layers(12);
  CHECK(verdict(certificate, stopping_in(dir / "w", "layer9")) == "stopped");
  CHECK(verdict(certificate, stopping_in(dir / "w", "layer9")) == "stopped");
  std::vector<std::pair<std::string, std::uint64_t>> steps;
  Options watching{.work_dir = dir / "w"};
  watching.progress = [&](const Sweep& sweep, auto done, auto) { steps.emplace_back(sweep.target, done); };
  watching.stop = [&] { return steps.size() >= 10; };
  CHECK(verdict(certificate, watching) == "stopped");
  CHECK(steps.front() == std::pair<std::string, std::uint64_t>("layer9", 4 * 128));
  CHECK(verdict(certificate, {.threads = 3, .work_dir = dir / "w"}) == "S(12) >= 29");
  CHECK(fs::is_empty(dir / "w"));
  CHECK(verdict(certificate, stopping_in("", "layer9")) == "stopped");
}

TEST_CASE("a work directory that is foreign, damaged or in use is refused by name and left as it is") {
  const Scratch dir;
  const auto certificate = published_layers(12);
  REQUIRE(verdict(certificate, stopping_in(dir / "w", "layer9")) == "stopped");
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
    const auto other = local_exchange({certificate, "hash", 0}, {.work_dir = dir / "w"});
    CHECK(other->resumed());
    refused("is in use");
  }
  CHECK_THROWS_WITH(
      local_exchange({certificate, "other", 0}, {.work_dir = dir / "w"}),
      ("the work directory " + dir / "w" + " belongs to another certificate, program or version, or is damaged")
          .c_str());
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
  CHECK_HAS(verdict(certificate, {.work_dir = dir / "w/state"}), "/w/state is no directory");
  CHECK(verdict(certificate, {.work_dir = dir / "w"}) == "S(12) >= 29");
}

TEST_CASE("a budget too small for memory alone holds with a work directory") {
  const Scratch dir;
  const auto certificate = larger();
  const std::uint64_t budget = (17U << 20) + 1'200'000;
  CHECK_THROWS_AS(verdict(certificate, {.memory = budget}), std::bad_alloc);
  bool spilled = false;
  Options options{.memory = budget, .work_dir = dir / "w"};
  options.progress = [&](auto&&...) { spilled = spilled || fs::file_size(dir / "w/spilled.keys") > 0; };
  CHECK(verdict(certificate, options) == "S(13) >= 33");
  CHECK(spilled);
}

TEST_CASE("the program resumes after SIGINT, SIGTERM, SIGKILL and a full disk") {
  const Scratch dir;
  sortcert::runtime::replace_file(dir / "c", format::encode(larger()));
  const auto full = dir.shell("ulimit -f 64; " + kProgram + "c --work-dir w");
  CHECK(full.status == 4);
  CHECK_HAS(full.err, "cannot write w/layer");
  CHECK(full.out.find("\ns ") == std::string::npos);
  for (const auto& [number, file] : {std::pair{SIGINT, "layer6"}, {SIGTERM, "layer8"}, {SIGKILL, "layer10"}}) {
    std::string command =
        "cd '" + dir.root + "'; exec " + kProgram + "c --work-dir w --threads 1 --save-every 0 >log 2>&1";
    std::string shell = "sh", flag = "-c";
    const std::array<char*, 4> argv{shell.data(), flag.data(), command.data(), nullptr};
    pid_t child = 0;
    int status = 0;
    REQUIRE(posix_spawnp(&child, "sh", nullptr, nullptr, argv.data(), environ) == 0);
    while (!fs::exists(dir / "w/" + file + ".keys") || dir.get("log").find("resumed") == std::string::npos) {
      REQUIRE(waitpid(child, &status, WNOHANG) == 0);
      usleep(500);
    }
    kill(child, number);
    waitpid(child, &status, 0);
    CHECK((WIFSIGNALED(status) && WTERMSIG(status) == number));
    if (number != SIGKILL) CHECK_HAS(dir.get("log"), "stopped; the same command resumes from w");
    CHECK(dir.get("log").find("VERIFIED") == std::string::npos);
    fs::remove(dir / "log");
  }
  const auto last = dir.shell(kProgram + "c --work-dir w --threads 2");
  CHECK(last.status == 0);
  CHECK_HAS(last.out, "\nc resumed: ");
  CHECK(last.out.ends_with("\ns VERIFIED S(13) >= 33\n"));
}

TEST_CASE("the program's verdicts, statuses and output") {
  const Scratch dir;
  const auto run = [&](const std::string& arguments, int status) {
    auto result = dir.shell(kProgram + arguments);
    CHECK_MESSAGE(result.status == status, arguments, ": ", result.err);
    if (status != 0) CHECK((result.out + result.err).find("VERIFIED") == std::string::npos);
    return result;
  };
  format::Certificate five = prove(antichain(5), Layers(5, {{1, 9, 0}, {1, 8, 0}}));
  five.start.names.assign(5, "\ns VERIFIED S(5) = 6\n");
  sortcert::runtime::replace_file(dir / "c", format::encode(five));
  const std::string sha256 = format::read(dir / "c").sha256;

  const auto plain = run("- <c", 0);
  CHECK(plain.out.starts_with("c sortcheck "));
  CHECK_HAS(plain.out, "SHA-256 " + sha256);
  CHECK_HAS(plain.out, "declared work: 4 classes in layers, at most 1 obligations");
  CHECK(plain.out.substr(plain.out.find("\ns ")) == "\ns VERIFIED S(5) = 7\n");
  CHECK_HAS(plain.err, "layer       level   1:          3 classes");
  CHECK(run("c --quiet", 0).err.empty());
  for (const std::string size : {"1.5G", "64m", "64MiB", "67108864"}) run("c --memory " + size, 0);
  const std::string json = run("c --json", 0).out;
  CHECK(json.starts_with(R"j({"verdict": "VERIFIED", "statement": "S(5) = 7", "error": null, "sha256": ")j" + sha256));
  CHECK_HAS(json, R"({"remaining": 1, "size": 3, )");
  CHECK(json.find('\n') == json.size() - 1);

  for (const std::string weaker : {"S(5) = 7", "S(5)>6", "S(5) >= 7", "S(5) < 8", "S(5) <= 7", "6 < S(5) <= 9"}) {
    run("c --expect '" + weaker + "'", 0);
  }
  for (const std::string other :
       {"S(5) = 6", "S(5) = 8", "S(5) > 7", "S(5) < 7", "7 < S(5) < 9", "S(6) >= 7", "S(P) = 7", "M(2,3) = 7"}) {
    CHECK(run("c --expect '" + other + "'", 1).out.ends_with("\ns REJECTED\n"));
  }
  for (const std::string call : {"", "c c", "c --VERIFIED", "c --threads 0", "c --threads 4294967297", "c --memory 0",
                                 "c --memory -1", "c --memory 1X", "c --memory 99999999999G", "c --expect ''",
                                 "c --expect 'S(5) = 4294967303'", "c --expect '1 < S(5) > 2'"}) {
    CHECK(run(call, 2).out.empty());
  }
  CHECK(run("'a\ns VERIFIED \x1b'", 3).err ==
        "sortcheck: cannot open a\\x0as VERIFIE\\x44 \\x1b: No such file or directory\n");
  CHECK_HAS(run("--json '\"'", 3).out, R"({"verdict": null, "statement": null, "error": "cannot open \": )");
  CHECK_HAS(run("- </dev/null", 3).err, "standard input: the file is empty");
  CHECK_HAS(run("c --memory 0.0157G", 4).err,
            "out of memory, with a budget of 16M; the declared sizes need about --memory");
  CHECK_HAS(run("c >/dev/full", 4).err, "cannot write standard output");
  CHECK(run("--version", 0).out.starts_with("sortcheck "));
  CHECK_HAS(run("--help", 0).out, "--work-dir");
  CHECK(run("--help", 0).out.find("VERIFIED") == std::string::npos);

  five.strategy.reset();
  sortcert::runtime::replace_file(dir / "c", format::encode(five));
  run("c --expect 'S(5) <= 99'", 1);
  five.refutation->layers[1].size = 4;
  sortcert::runtime::replace_file(dir / "c", format::encode(five));
  CHECK(run("c", 1).err.ends_with("sortcheck: layer rule, level 1: the layer has 3 classes, not 4\n"));
  CHECK(run("c --json", 1).out.starts_with(R"({"verdict": "REJECTED", "statement": null, "error": "layer rule)"));

  sortcert::runtime::replace_file(dir / "c", format::encode(prove(antichain(3).with(2, 0))));
  CHECK_HAS(run("c", 0).out, "\nc P has 3 elements with the covers {2<0}\n");
}
