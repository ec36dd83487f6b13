#include "runtime/mpi/world.hpp"

#include <fmt/format.h>
#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <fstream>
#include <string_view>
#include <thread>
#include <utility>

#include "runtime/machine.hpp"
#include "runtime/text.hpp"

namespace sortcert::runtime {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr int kFailed = static_cast<int>(Status::kResources);
constexpr int kUsage = static_cast<int>(Status::kUsage);
constexpr std::uint64_t kDefaultRound = 1U << 26;
constexpr std::uint64_t kLargestRound = 1U << 30;  // MPI counts in int
constexpr auto kPatience = 10s;
constexpr std::size_t kLeastInHeader = 48;  // bytes of a parcel: a vote fits, however small the rounds are
constexpr std::size_t kMostInHeader = 1024;
constexpr int kDataTag = 0;
constexpr int kHeaderTag = 1;

const char* program_name = "";  // MPI's error handler can be given no state

// mpirun's own failures have the status of a rejection. To tell them apart, scripts/sortcert-mpirun asks for another.
int status_for_launcher(int status) {
  constexpr int kRejectedInDisguise = 101;
  const bool rejected = status == static_cast<int>(Status::kRejected);
  return rejected && std::getenv("OMPI_SORTCERT_DISGUISE") != nullptr ? kRejectedInDisguise : status;
}

[[noreturn]] void abort_all(const Ending& ending) {
  if (!ending.message.empty()) complain(program_name, ending.message);
  MPI_Abort(MPI_COMM_WORLD, status_for_launcher(ending.status));
  std::_Exit(status_for_launcher(ending.status));
}

// By default the error's code would become the exit status, and might pass for a rejection.
void on_error(MPI_Comm* /*ranks*/, int* code, ...) {
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(*code, text.data(), &length);
  abort_all({kFailed, std::string("MPI failed: ") + text.data()});
}

std::chrono::nanoseconds time_of_thread() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

bool are_done(std::span<MPI_Request> requests) {
  int done = 0;
  MPI_Testall(static_cast<int>(requests.size()), requests.data(), &done, MPI_STATUSES_IGNORE);
  return done != 0;
}

// MPI's own waiting spins, and takes a processor from the ranks that are waited for.
void nap(Clock::duration waited, Clock::duration longest) {
  constexpr int kNapsPerWait = 16;
  if (waited > 20us) std::this_thread::sleep_for(std::min(waited / kNapsPerWait, longest));
}

// Waits for the other ranks to come to this point, and adds the processor time of that to `waiting`. Returns false once
// `patience` is over.
bool await_ranks(std::span<MPI_Request> requests, std::chrono::nanoseconds& waiting,
                 Clock::duration patience = 1'000'000h) {
  bool done = are_done(requests);
  if (done) return true;
  const auto before = time_of_thread();
  for (const auto began = Clock::now(); !done && Clock::now() - began <= patience;) {
    nap(Clock::now() - began, 2ms);
    done = are_done(requests);
  }
  waiting += time_of_thread() - before;
  return done;
}

// Data moves only during a test, so the naps stay short. They count as waiting. Of each test that leaves something
// undone, so does what the cheapest took, which has moved nothing; the rest is the cost of moving data.
void await_data(std::span<MPI_Request> requests, std::chrono::nanoseconds& waiting) {
  std::chrono::nanoseconds cheapest = 20us;  // a dearer test has moved something
  std::int64_t tests = 0;
  const auto began = Clock::now();
  for (auto before = time_of_thread(); !are_done(requests); ++tests) {
    const auto tested = time_of_thread();
    cheapest = std::min(cheapest, tested - before);
    nap(Clock::now() - began, 10us);
    before = time_of_thread();
    waiting += before - tested;
  }
  waiting += tests * cheapest;
}

// 0 if the setting is no number in range.
std::uint64_t round_setting() {
  const char* setting = std::getenv("SORTCERT_MPI_ROUND");
  if (setting == nullptr) return kDefaultRound;
  const std::string_view text = setting;
  std::uint64_t bytes = 0;
  const bool whole = std::from_chars(text.begin(), text.end(), bytes).ptr == text.end();
  return whole && bytes <= kLargestRound ? bytes : 0;
}

std::uint64_t digest_of_program() {
  std::ifstream program("/proc/self/exe", std::ios::binary);
  std::uint64_t digest = 0;
  for (std::string block(1U << 14, '\0'); program.read(block.data(), std::ssize(block)).gcount() > 0;) {
    digest = digest * 31 + std::hash<std::string>()(block);
  }
  return digest;
}

template <class Byte>
std::span<Byte> take(std::span<Byte>& rest, std::size_t most) {
  const std::span<Byte> first = rest.first(std::min(most, rest.size()));
  rest = rest.subspan(first.size());
  return first;
}

}  // namespace

// Only the bytes in use are sent.
struct World::Header {
  static constexpr int kGoesOn = -1;
  std::uint64_t bytes = 0;  // of the parcel, or of the message that goes with a status
  std::int64_t status = kGoesOn;
  std::array<std::byte, kMostInHeader> parcel{};  // if it fits, so that it takes one trip
};

World::World(int& argc, char**& argv, const char* program) {
  program_name = program;
  int threading = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
  MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
  MPI_Comm_create_errhandler(on_error, &handler);
  MPI_Comm_set_errhandler(MPI_COMM_WORLD, handler);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  if (threading < MPI_THREAD_FUNNELED) ending_ = {kFailed, "this MPI library allows no threads"};
  outgoing_.resize(size_);
  incoming_.resize(size_);
  look_around();
  agree_on_settings();
  if (ending_) {
    if (leads()) complain(program_name, ending_->message);
    close();
    std::exit(ending_->status);
  }
}

World::~World() {
  if (ending_ && status_for_launcher(ending_->status) != ending_->status)
    std::exit(status_for_launcher(ending_->status));
}

void World::look_around() {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &neighbours_);
  cpu_set_t mine{};
  sched_getaffinity(0, sizeof mine, &mine);
  std::vector<cpu_set_t> all(neighbours_);
  MPI_Allgather(&mine, sizeof mine, MPI_BYTE, all.data(), sizeof mine, MPI_BYTE, machine);
  MPI_Comm_free(&machine);
  int rivals = 0;
  for (cpu_set_t& theirs : all) {
    CPU_AND(&theirs, &theirs, &mine);
    rivals += CPU_COUNT(&theirs) > 0 ? 1 : 0;
  }
  processors_ = std::max(1, CPU_COUNT(&mine) / std::max(1, rivals));
}

// Two builds might spell a class differently, and each would then miss it in the other's sets.
void World::agree_on_settings() {
  const std::uint64_t digest = digest_of_program();
  const std::array<std::uint64_t, 2> mine{round_setting(), digest};
  std::vector<std::array<std::uint64_t, 2>> all(size_);
  MPI_Allgather(mine.data(), 2, MPI_UINT64_T, all.data(), 2, MPI_UINT64_T, MPI_COMM_WORLD);
  round_ = std::ranges::min(all)[0];
  if (round_ == 0) ending_ = {kUsage, fmt::format("SORTCERT_MPI_ROUND must be from 1 to {} bytes", kLargestRound)};
  for (int other = size_ - 1; other > 0; --other) {
    if (all[other][1] != all[0][1]) ending_ = {kUsage, fmt::format("rank {} runs another build than rank 0", other)};
  }
}

bool World::fits_header(std::size_t bytes) const {
  return bytes <= std::clamp<std::size_t>(round_ / size_, kLeastInHeader, kMostInHeader);
}

// Sends the outgoing headers, and fills in the incoming ones. Sets the ending if any rank has one.
void World::trade(const Ending& mine) {
  const auto length_of = [&](const Header& header) {
    const bool has_parcel = header.status == Header::kGoesOn && fits_header(header.bytes);
    return offsetof(Header, parcel) + (has_parcel ? header.bytes : 0);
  };
  std::memcpy(&incoming_[rank_], &outgoing_[rank_], length_of(outgoing_[rank_]));
  std::vector<MPI_Request> requests;
  requests.reserve(2 * incoming_.size());
  for (int step = 1; step < size_; ++step) {
    const int from = (rank_ + size_ - step) % size_;
    const int to = (rank_ + step) % size_;
    const std::size_t length = length_of(outgoing_[to]);
    MPI_Irecv(&incoming_[from], sizeof(Header), MPI_BYTE, from, kHeaderTag, MPI_COMM_WORLD, &requests.emplace_back());
    MPI_Isend(&outgoing_[to], static_cast<int>(length), MPI_BYTE, to, kHeaderTag, MPI_COMM_WORLD,
              &requests.emplace_back());
    sent_ += length;
  }
  if (mine.status != 0 && !await_ranks(requests, waiting_, kPatience)) abort_all(mine);
  await_ranks(requests, waiting_);

  const std::vector<Header>& theirs = incoming_;
  const auto going_on = std::ranges::count(theirs, Header::kGoesOn, &Header::status);
  const auto failed = std::ranges::find_if(theirs, [](const Header& header) { return header.status > 0; });
  if (failed != theirs.end()) {
    ending_ = {static_cast<int>(failed->status), mine.message};
    ending_->message.resize(failed->bytes);
    MPI_Bcast(ending_->message.data(), static_cast<int>(failed->bytes), MPI_CHAR,
              static_cast<int>(failed - theirs.begin()), MPI_COMM_WORLD);
    // A proof is wrong wherever that is found. Other failures may be the fault of one machine.
    if (failed != theirs.begin() && failed->status != static_cast<int>(Status::kRejected)) {
      ending_->message.insert(0, fmt::format("rank {}: ", failed - theirs.begin()));
    }
  } else if (going_on < size_) {
    ending_ = going_on == 0 ? Ending{} : Ending{kUsage, "some ranks ended early; all must be given the same command"};
  }
}

void World::transfer(const Source& source, const Place& place) {
  std::vector<std::span<const std::byte>> out(size_);
  for (int to = 0; to < size_; ++to) {
    out[to] = source(to);
    outgoing_[to].bytes = out[to].size();
    if (fits_header(out[to].size())) std::ranges::copy(std::exchange(out[to], {}), outgoing_[to].parcel.begin());
  }
  if (!ending_) trade({});
  if (ending_) throw Error(static_cast<Status>(ending_->status), ending_->message);
  ++exchanges_;

  std::vector<std::span<std::byte>> in(size_);
  for (int from = 0; from < size_; ++from) {
    const std::span<std::byte> room = place(from, incoming_[from].bytes);
    if (fits_header(room.size())) {
      std::copy_n(incoming_[from].parcel.begin(), room.size(), room.begin());
    } else if (from == rank_) {
      std::ranges::copy(std::exchange(out[from], {}), room.begin());
    } else {
      in[from] = room;
    }
  }

  // Both ends cut a parcel alike, so round i of one meets round i of the other.
  const std::size_t slice = std::max<std::size_t>(round_ / size_, 1);
  for (;; ++rounds_) {
    std::vector<MPI_Request> requests;
    for (int step = 1; step < size_; ++step) {
      const int from = (rank_ + size_ - step) % size_;
      const int to = (rank_ + step) % size_;
      if (const auto part = take(in[from], slice); !part.empty()) {
        MPI_Irecv(part.data(), static_cast<int>(part.size()), MPI_BYTE, from, kDataTag, MPI_COMM_WORLD,
                  &requests.emplace_back());
      }
      if (const auto part = take(out[to], slice); !part.empty()) {
        MPI_Isend(part.data(), static_cast<int>(part.size()), MPI_BYTE, to, kDataTag, MPI_COMM_WORLD,
                  &requests.emplace_back());
        sent_ += part.size();
      }
    }
    if (requests.empty()) return;
    await_data(requests, waiting_);
  }
}

Ending World::end(const Ending& mine) {
  if (ending_) return *ending_;
  std::ranges::fill(outgoing_, Header{.bytes = mine.message.size(), .status = mine.status});
  trade(mine);
  return *ending_;
}

void World::close() {
  std::fflush(stdout);
  if (std::getenv("SORTCERT_MPI_FIGURES") != nullptr) {
    const double seconds = std::chrono::duration<double>(processor_time()).count();
    const std::string line = fmt::format(
        "c rank {} of {}: sent {} bytes in {} exchanges and {} rounds; peak {} KiB; {:.2f} s of processor time, "
        "{:.3f} s of it waiting\n",
        rank_, size_, sent_, exchanges_, rounds_, peak_resident_bytes() / 1024, seconds,
        std::chrono::duration<double>(waiting_).count());
    std::fputs(line.c_str(), stderr);
  }
  // No rank may exit before rank 0 has printed: the launcher would end the others.
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  await_ranks({&request, 1}, waiting_);
  MPI_Finalize();
}

}  // namespace sortcert::runtime
