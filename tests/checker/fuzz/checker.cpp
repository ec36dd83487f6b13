// From bytes to verdict. On up to seven elements the verdict must be the model's, and true by brute force.
#include "checker/fast/check.hpp"
#include "tests/checker/fuzz/harness.hpp"
#include "tests/checker/soundness/model.hpp"

using namespace fuzz;
namespace checker = sortcert::checker;

// A level takes some seven polls, and a chunk one. Small starts are quick, and only their verdicts can be judged.
constexpr int kMostPollsIfSmall = 2000;
constexpr int kMostPollsIfLarge = 24;
constexpr std::size_t kMostNodesIfLarge = 200;  // a strategy is not polled

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto file = parse(file_from(data, size));
  if (!file) return 0;
  // A few bytes can declare hours of work, so each check has little memory and is stopped after a few chunks.
  const bool small = file->certificate.start.below.size() <= soundness::kLargest;
  const auto& strategy = file->certificate.strategy;
  if (!small && strategy && strategy->nodes.size() > kMostNodesIfLarge) return 0;
  const int most_polls = small ? kMostPollsIfSmall : kMostPollsIfLarge;
  int polls = 0;
  const checker::Options options{.memory = 14U << 20, .stop = [&] { return ++polls > most_polls; }};
  std::string statement;
  try {
    statement = checker::check(*file, options).text();
  } catch (const sortcert::Error& error) {
    if (error.status == sortcert::Status::kResources) return 0;
    require(error.status == sortcert::Status::kRejected, error.what());
  } catch (const sortcert::runtime::Stopped&) {
    return 0;
  }
  if (!small) return 0;
  require(statement.empty() || soundness::claims_truth(file->certificate), "a false statement was accepted");
  require(statement == soundness::judge(file->certificate), "the rules give another verdict than '" + statement + "'");
  return 0;
}
