// The plumbing that both programs share.
#include <doctest/doctest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

#include "runtime/destination.hpp"
#include "runtime/directory_lock.hpp"
#include "runtime/files.hpp"
#include "runtime/machine.hpp"
#include "runtime/progress.hpp"
#include "runtime/ranks.hpp"
#include "runtime/text.hpp"
#include "runtime/units.hpp"
#include "runtime/workers.hpp"
#include "tests/support/scratch.hpp"

using namespace sortcert;
using namespace sortcert::runtime;

namespace {

// The status and the message; empty if nothing is thrown.
std::string failure(const std::function<void()>& action) {
  try {
    action();
  } catch (...) {
    const Ending ending = ending_of(std::current_exception());
    return std::to_string(ending.status) + " " + ending.message;
  }
  return "";
}

}  // namespace

TEST_CASE("a failed write leaves the old file and nothing else") {
  const Scratch dir;
  dir.put("c", "old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{100, before.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string full = failure([&] { replace_file(dir / "c", std::string(9000, 'x')); });
  setrlimit(RLIMIT_FSIZE, &before);
  CHECK(full == "4 cannot write " + dir / "c" + ": File too large");
  CHECK(dir.get("c") == "old");
  CHECK(std::distance(std::filesystem::directory_iterator(dir.root), {}) == 1);

  CHECK_HAS(failure([&] { replace_file(dir / "none/c", "new"); }), "4 cannot create");
  std::filesystem::create_directory(dir / "d");
  CHECK_HAS(failure([&] { replace_file(dir / "d", "new"); }), "4 cannot replace");
  CHECK_HAS(failure([&] { replace_file("/dev/full", "new"); }), "4 cannot write /dev/full: No space left");
}

TEST_CASE("a file is read whole, up to its limit") {
  const Scratch dir;
  dir.put("f", std::string(70'000, 'x'));
  CHECK(read_file(dir / "f", 70'000).size() == 70'000);
  CHECK_HAS(failure([&] { read_file(dir / "f", 69'999); }), "is longer than the limit of 69999 bytes");
  CHECK_HAS(failure([&] { read_file(dir / "none", 1); }), "3 cannot read " + dir / "none" + ": No such file");
  CHECK_HAS(failure([&] { read_file(dir.root, 1); }), "Is a directory");
}

TEST_CASE("a destination replaces its own kind, another only by force, and its input never") {
  const Scratch dir;
  const Destination::Kind note{"note", ".note", false,
                               [](const std::string& path) { return read_file(path, 99) == "note"; }};
  dir.put("ours", "note");
  dir.put("theirs", "thesis");
  CHECK(failure([&] { Destination(note, dir / "ours", false).check(); }).empty());
  CHECK_HAS(failure([&] { Destination(note, dir / "theirs", false).check(); }), "cannot be read as a whole note");
  CHECK_HAS(failure([&] { Destination(note, dir / "theirs", false).write("note"); }), "was left alone; the note is");
  CHECK(dir.get("theirs") == "thesis");
  CHECK_HAS(failure([&] { Destination(note, dir / "./ours", true).spare(dir / "ours"); }), "is the input itself");
  Destination(note, dir / "theirs", true).write("note");
  CHECK(dir.get("theirs") == "note");
  for (const char* link : {"/dev/stdout", "/dev/fd/1"}) CHECK(Destination(note, link, false).is_standard_output());
}

TEST_CASE("a work directory serves one run at a time") {
  const Scratch dir;
  {
    const DirectoryLock lock(dir / "a/b");
    CHECK_HAS(failure([&] { DirectoryLock{dir / "a/b"}; }), "is in use by another process");
    for (const char* name : {"index.tmp12", "lost+found", "data"}) dir.put(std::string("a/b/") + name, "");
    CHECK(lock.contents("index") == std::vector<std::string>{"data"});
  }
  CHECK(failure([&] { DirectoryLock{dir / "a/b"}; }).empty());
  CHECK_HAS(failure([&] { DirectoryLock{dir / "a/b/data"}; }), "is not a directory");
}

TEST_CASE("the memory limit is the least of a group and those above it, whatever their names") {
  const Scratch dir;
  dir.shell("mkdir -p a:b/c memory/old; echo 5000 >a:b/memory.max; echo max >a:b/c/memory.max");
  dir.put("memory/old/memory.limit_in_bytes", "4000");
  const auto limit = [&](const std::string& lines) {
    std::istringstream groups(lines);
    return cgroup_memory_limit(groups, dir.root);
  };
  CHECK(limit("0::/a:b/c\n") == 5000);
  CHECK(limit("3:cpu:/a:b\n4:memory:/old\n") == 4000);
  CHECK(limit("0::/\n") == UINT64_MAX);
}

TEST_CASE("figures are printed and read in people's units") {
  CHECK(as_duration(0.424) == "0.42 s");
  CHECK(as_duration(59.99) == "1 min 00 s");
  CHECK(as_duration(7800) == "2 h 10 min");
  CHECK(as_duration(4.5 * 86400) == "4.5 days");
  CHECK(as_count(999) == "999");
  CHECK(as_count(999'999) == "1.00 M");
  CHECK(as_bytes(1536.0 * 1024 * 1024) == "1.50 GiB");
  CHECK(mebibytes((1 << 20) + 1) == "2M");
  for (const char* size : {"1.5G", "1.5 GiB", "1536mb", "1572864K", "1610612736", "1610612736B"}) {
    CHECK(parse_size("--memory", size) == 1'610'612'736);
  }
  for (const char* size : {"", "G", "0", "-1G", "1GG", "1e3", "1 2G", "1.5.1G", "nan", "99999999999T"}) {
    CHECK_HAS(failure([&] { parse_size("--memory", size); }), "2 --memory must be a size");
  }
  for (const char* time : {"5400", "5400s", "90m", "90 min", "1.5h"}) CHECK(parse_duration("--time", time) == 5400);
  for (const char* time : {"", "0s", "soon", "1h30m", "inf"}) {
    CHECK_HAS(failure([&] { parse_duration("--time", time); }), "2 --time must be a time");
  }
}

TEST_CASE("a user's text can neither steer a terminal nor pass for a verdict") {
  CHECK(printable("é\x1b[2J\ns VERIFIED\xff") == "é\\x1b[2J\\x0as Verified\\xff");
}

TEST_CASE("workers run each task once, and pass on a failure") {
  Workers workers(3);
  std::atomic<std::size_t> sum = 0;
  workers.run(100, [&](int /*worker*/, std::size_t task) { sum += task; });
  CHECK(sum == 4950);
  const auto fail_once = [](int /*worker*/, std::size_t task) {
    if (task == 7) throw std::bad_alloc();
  };
  CHECK(failure([&] { workers.run(100, fail_once); }) == "4 out of memory");
}

TEST_CASE("work that keeps every worker busy lowers the serial share, and work for one raises it") {
  const auto spin = [](int /*worker*/, std::size_t /*task*/) {
    for (const auto until = processor_time() + std::chrono::milliseconds(2); processor_time() < until;) {
    }
  };
  Workers workers(2);
  workers.run(50, spin);
  const double first = serial_share().value();
  for (int i = 0; i < 50; ++i) workers.run(1, spin);
  const double second = serial_share().value();
  workers.run(100, spin);
  CHECK(second > first);
  CHECK(serial_share().value() < second);
}

TEST_CASE("one process exchanges with itself") {
  Ranks alone;
  CHECK(alone.sum(7) == 7);
  CHECK(alone.concatenate(std::vector{1, 2}) == std::vector{1, 2});
  CHECK(alone.exchange<int>({{3}}).at(0) == std::vector{3});
}

TEST_CASE("off a terminal, a step that reports nothing still gets lines") {
  const Scratch dir;
  const int before = dup(STDERR_FILENO);
  const Stream file(std::fopen((dir / "err").c_str(), "w"));
  dup2(fileno(file.get()), STDERR_FILENO);
  {
    const ProgressDisplay display({.step = "counting", .done = 0.5}, std::chrono::milliseconds(1));
    while (dir.get("err").empty()) usleep(10'000);
  }
  dup2(before, STDERR_FILENO);
  close(before);
  CHECK_HAS(dir.get("err"), "c counting [########        ]  50%  (");
}
