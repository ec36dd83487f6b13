// No signal is caught here: nothing is held back but the answers that wait for an earlier one.
#include "solver/cli/many.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <filesystem>
#include <functional>
#include <map>
#include <mutex>
#include <nlohmann/json.hpp>

#include "format/statement.hpp"
#include "runtime/files.hpp"
#include "runtime/progress.hpp"
#include "runtime/workers.hpp"
#include "solver/cli/certificate_file.hpp"
#include "solver/cli/watch.hpp"
#include "solver/driver/prove.hpp"

namespace sortcert::cli {
namespace {

using Json = nlohmann::ordered_json;

// It bounds the posets and answers that are held at one time.
constexpr std::size_t kBatch = 1024;

class StreamProver {
 public:
  StreamProver(const SearchArguments& search, std::optional<std::string> folder, bool force)
      : file_(*search.start.poset_file()),
        options_(search.options),
        time_limit_(search.time_limit),
        folder_(std::move(folder)),
        force_(force),
        quiet_(search.quiet),
        workers_(options_.threads),
        memory_(options_.memory != 0 ? options_.memory : runtime::default_memory()) {
    memory_ -= std::min(memory_, runtime::resident_bytes());  // the rest is for the searches
    if (!quiet_) progress_.emplace(runtime::Activity{.step = "the first poset"});
  }

  void run() {
    std::exception_ptr bad_line;
    do {
      batch_.clear();
      try {
        read_batch();
      } catch (const Error&) {
        bad_line = std::current_exception();
      }
      prove_batch();
    } while (batch_.size() == kBatch);
    if (bad_line) std::rethrow_exception(bad_line);
  }

 private:
  void read_batch() {
    while (batch_.size() < kBatch) {
      std::optional<PosetFile::Entry> entry = file_.next();
      if (!entry) return;
      batch_.push_back(*std::move(entry));
    }
  }

  // Posets that are fewer than the threads get several each.
  void prove_batch() {
    const int at_once = std::clamp(static_cast<int>(batch_.size()), 1, workers_.count());
    options_.threads = workers_.count() / at_once;
    options_.memory = std::max<std::uint64_t>(memory_ / at_once, 1);
    printed_ = 0;
    workers_.run(batch_.size(), [&](int /*worker*/, std::size_t index) {
      try {
        print_in_turn(index, answer(batch_[index]));
      } catch (const Error& error) {
        const bool shared = error.status == Status::kResources && at_once > 1;
        throw Error(error.status, fmt::format("{}: line {}: {}{}", file_.name(), batch_[index].line, error.what(),
                                              shared ? " (with --threads 1, a poset has all of --memory)" : ""));
      }
    });
  }

  [[nodiscard]] std::string answer(const PosetFile::Entry& entry) const {
    std::optional<CertificateFile> destination;
    if (folder_) {
      destination.emplace(std::filesystem::path(*folder_) / fmt::format("{}.cert", entry.line), force_);
      destination->check();
    }
    Options own = options_;
    if (time_limit_) own.deadline = deadline_in(*time_limit_);
    const Proof proof = sortcert::prove(entry.poset, own);
    const format::Statement statement = format::statement_of(proof.certificate);
    Json line{{"line", entry.line},
              {"digraph6", entry.code},
              {"elements", entry.poset.size},
              {"extensions", proof.extensions.empty() ? Json() : Json(proof.extensions)},
              {"statement", statement.text()},
              {"lower", statement.lower},
              {"upper", statement.upper ? Json(*statement.upper) : Json()}};
    if (destination) {
      const auto write = proof.cut_short ? &CertificateFile::write_partial : &CertificateFile::write;
      line["certificate"] = std::invoke(write, *destination, proof.certificate, Console(stderr, quiet_)).path;
    }
    return line.dump(-1, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace) + "\n";
  }

  void print_in_turn(std::size_t index, std::string line) {
    const std::lock_guard lock(mutex_);
    waiting_[index] = std::move(line);
    for (; waiting_.contains(printed_); ++printed_) {
      if (progress_) progress_->show({.step = fmt::format("done to line {}", batch_[printed_].line)});
      const auto way = progress_ ? progress_->make_way() : std::unique_lock<std::mutex>();
      runtime::print(stdout, waiting_.extract(printed_).mapped());
    }
  }

  PosetFile& file_;
  Options options_;                   // for one poset
  std::optional<double> time_limit_;  // likewise
  std::optional<std::string> folder_;
  bool force_;
  bool quiet_;
  runtime::Workers workers_;
  std::uint64_t memory_;
  std::optional<runtime::ProgressDisplay> progress_;
  std::vector<PosetFile::Entry> batch_;
  std::mutex mutex_;
  std::map<std::size_t, std::string> waiting_;  // by place in the batch
  std::size_t printed_ = 0;
};

}  // namespace

void ManyPosets::declare(Arguments& arguments) {
  arguments.flag("--each",
                 "Print a line of JSON for each digraph6 line of --poset, as for two or more lines by default; "
                 "-o then names a folder for the certificates",
                 each_);
}

bool ManyPosets::wanted(const StartArguments& start, const runtime::Ranks& ranks) const {
  const PosetFile* file = ranks.size() == 1 ? start.poset_file() : nullptr;
  if (each_ && file == nullptr) usage_error("--each needs --poset FILE, and a single process");
  return each_ || (file != nullptr && file->holds_many());
}

void ManyPosets::prove(const SearchArguments& search, const std::optional<std::string>& folder, bool force) {
  if (!search.options.work_dir.empty()) {
    usage_error("--work-dir is for one poset; to resume many, give the lines that have no answer yet");
  }
  if (folder == "-" || (folder && folder->ends_with(".cert"))) {
    usage_error("with many posets, -o names a folder, which gets a certificate for each");
  }
  std::error_code error;
  if (folder) std::filesystem::create_directories(*folder, error);
  if (error) throw Error(Status::kResources, fmt::format("cannot create the folder {}: {}", *folder, error.message()));
  StreamProver(search, folder, force).run();
}

}  // namespace sortcert::cli
