// From bytes to verdict. On up to seven elements the verdict must be the model's, and true by brute force.
#include "checker/fast/check.hpp"
#include "tests/checker/fuzz/harness.hpp"
#include "tests/checker/soundness/model.hpp"

using namespace fuzz;
namespace checker = sortcert::checker;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto file = parse(file_from(data, size));
  if (!file) return 0;
  // A few bytes can declare hours of work, so each check has little memory and is stopped after a few chunks.
  int chunks = 0;
  const checker::Options options{.memory = 20U << 20,
                                 .stop = [&] { return chunks > 24; },
                                 .progress = [&](auto&, auto done, auto) { chunks += done == 0 ? 1 : 8; }};
  std::string statement;
  try {
    statement = checker::check(*file, options).text();
  } catch (const sortcert::Error& error) {
    require(error.status == sortcert::Status::kRejected, error.what());
  } catch (const checker::Stopped&) {
    return 0;
  } catch (const std::bad_alloc&) {
    return 0;
  }
  if (file->certificate.start.below.size() > soundness::kLargest) return 0;
  require(statement.empty() || soundness::claims_truth(file->certificate), "a false statement was accepted");
  require(statement == soundness::judge(file->certificate), "the rules give another verdict than '" + statement + "'");
  return 0;
}
