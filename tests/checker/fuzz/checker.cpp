// From bytes to verdict. On up to seven elements the verdict must be the model's, and true by brute force.
#include "checker/fast/check.hpp"
#include "tests/checker/fuzz/harness.hpp"
#include "tests/checker/soundness/model.hpp"

using namespace fuzz;
namespace checker = sortcert::checker;

constexpr int kMostPolls = 200;  // a level takes some seven, and a chunk one

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto file = parse(file_from(data, size));
  if (!file) return 0;
  // A few bytes can declare hours of work, so each check has little memory and is stopped after a few chunks.
  int polls = 0;
  const checker::Options options{.memory = 14U << 20, .stop = [&] { return ++polls > kMostPolls; }};
  std::string statement;
  try {
    statement = checker::check(*file, options).text();
  } catch (const sortcert::Error& error) {
    if (error.status == sortcert::Status::kResources) return 0;
    require(error.status == sortcert::Status::kRejected, error.what());
  } catch (const sortcert::runtime::Stopped&) {
    return 0;
  }
  if (file->certificate.start.below.size() > soundness::kLargest) return 0;
  require(statement.empty() || soundness::claims_truth(file->certificate), "a false statement was accepted");
  require(statement == soundness::judge(file->certificate), "the rules give another verdict than '" + statement + "'");
  return 0;
}
