// The library's check_proof.
#include "checker/fast/check.hpp"

#include "format/file.hpp"
#include "library/failures.hpp"
#include "runtime/machine.hpp"

namespace sortcert {
inline namespace v1 {
namespace {

Problem problem_of(const format::Start& start) {
  Problem problem{static_cast<int>(start.below.size())};
  for (int u = 0; u < problem.elements; ++u) {
    for (int v = 0; v < problem.elements; ++v) {
      if ((start.below[v] >> u & 1U) != 0) problem.relations.emplace_back(u, v);
    }
  }
  return problem;
}

struct ResumeWatcher : checker::Observer {
  void resumed(const std::vector<std::string>& /*sources*/) override { seen = true; }
  bool seen = false;
};

}  // namespace

Verdict check_proof(std::string_view certificate, const Resources& resources) {
  return library::translating_errors(resources, [&] {
    const format::File file = format::decode(certificate, "the certificate");
    checker::Options options;
    options.threads = resources.threads != 0 ? resources.threads : runtime::processors();
    options.memory = resources.memory != 0 ? resources.memory : runtime::default_memory();
    options.work_dir = resources.work_dir;
    ResumeWatcher resuming;
    const format::Statement proved = checker::check(file, options, resuming);
    return Verdict{.problem = problem_of(file.certificate.start),
                   .lower = proved.lower,
                   .upper = proved.upper,
                   .statement = proved.text(),
                   .sha256 = file.sha256,
                   .resumed = resuming.seen};
  });
}

}  // namespace v1
}  // namespace sortcert
