// Resumes a check of a false certificate from a work directory that the input spells out: after a first byte, pairs of
// a file name and its content, each ended by kEnd. If that byte is 'f', the state is forged: its checksum is mended.
//
// A forged state is trusted by design, so it need only do no harm. With a state that the checker wrote itself, no
// change to the other files may get the certificate accepted, and a directory that is refused must stay as it was.
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

#include "checker/fast/check.hpp"
#include "checker/fast/store/state.hpp"
#include "tests/checker/fuzz/harness.hpp"

using namespace fuzz;
namespace checker = sortcert::checker;
namespace fs = std::filesystem;

// Waiting for the disk would take nearly all the time.
extern "C" int fsync(int /*file*/) { return 0; }

namespace {

using Files = std::map<std::string, std::string>;
constexpr std::string_view kEnd = "<end>";
fs::path folder;
std::set<std::string> genuine_states;

// S(5) > 7, with three true layers.
const format::File kFalse{
    {{{0, 0, 0, 0, 0}, {}}, format::Refutation{7, {{1, 9, 1}, {1, 8, 3}, {1, 7, 8}}, std::vector(8, 99UL), {}}, {}},
    "hash"};

Files contents() {
  Files files;
  for (const auto& entry : fs::directory_iterator(folder)) {
    files[entry.path().filename()] = (std::ostringstream() << std::ifstream(entry.path()).rdbuf()).str();
  }
  return files;
}

void lay_out(const Files& files) {
  fs::remove_all(folder);
  fs::create_directory(folder);
  for (const auto& [name, content] : files) std::ofstream(folder / name) << content;
}

Files unpack(std::string_view input) {
  Files files;
  const auto next = [&] {
    std::string part(input.substr(0, input.find(kEnd)));
    input.remove_prefix(std::min(input.size(), part.size() + kEnd.size()));
    return part;
  };
  while (!input.empty()) {
    const std::string name = next(), content = next();
    if (name.size() < 30 && name.find_first_of(std::string("/\0", 2)) == std::string::npos && name > "..") {
      files[name] = content;
    }
  }
  return files;
}

void forge(std::string& state) {
  state.resize(std::min(state.size(), state.rfind("checksum ")));
  state += checker::checksum_line(state);
}

// Counts the rounds of a check. Before the first, it has written nothing.
struct RoundCounter : checker::Observer {
  void began(checker::SetKind /*kind*/, int /*level*/) override { begun = true; }
  void advanced(std::uint64_t /*done*/, std::uint64_t /*total*/) override { ++rounds; }
  bool begun = false;
  int rounds = 0;
};

}  // namespace

// The seeds are the directories of real checks, stopped at one point after another. They go to $FUZZ_SEEDS.
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  std::string name = fs::temp_directory_path() / "sortcert-fuzz-XXXXXX";
  require(mkdtemp(name.data()) != nullptr, "cannot create " + name);
  folder = name;
  std::atexit([] { fs::remove_all(folder); });
  for (int last = 1; last <= 7; ++last) {
    lay_out({});
    try {
      RoundCounter counter;
      checker::check(kFalse, {.work_dir = folder, .stop = [&] { return counter.rounds >= last; }}, counter);
    } catch (const sortcert::runtime::Stopped&) {
      std::string seed;
      for (const auto& [file, content] : contents()) seed += file + kEnd.data() + content + kEnd.data();
      std::string state = *genuine_states.insert(contents()["state"]).first;
      forge(state);
      require(genuine_states.contains(state), "forge() no longer matches the checker's checksum");
      const char* seeds = std::getenv("FUZZ_SEEDS");
      for (const char first : {'f', 'g'}) {
        if (seeds != nullptr) std::ofstream(fs::path(seeds) / (first + std::to_string(last))) << first << seed;
      }
    }
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  Files files = unpack({reinterpret_cast<const char*>(data + 1), size - 1});
  if (data[0] == 'f') forge(files["state"]);
  const bool genuine = !files.contains("state") || genuine_states.contains(files["state"]);
  lay_out(files);
  RoundCounter counter;
  try {
    checker::check(kFalse, {.memory = 20U << 20, .work_dir = folder}, counter);
    require(!genuine, "a false statement was accepted");
  } catch (const sortcert::Error& error) {
    const bool refused = error.status == sortcert::Status::kBadInput;
    require(refused || error.status == sortcert::Status::kRejected || !genuine, error.what());
    require(counter.begun || !refused || contents() == files, "a refused directory was changed");
  } catch (const fs::filesystem_error& error) {
    require(!genuine, error.what());
  }
  return 0;
}
