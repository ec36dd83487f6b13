// Usage: trials mutants|lies COUNT SEED [FOLDER]
//
// Gives the checker COUNT certificates for small posets: valid ones after up to three mutations, or proofs of false
// bounds. It must verify nothing that brute force refutes, and must answer exactly as the model of the rules does.
// Each trial depends on its own number alone, SEED, SEED + 1 and so on, so one that fails can be run by itself.
// With a FOLDER, each certificate is also written there, and its verdict to FOLDER/verdicts.tsv.
#include <fstream>
#include <iostream>

#include "checker/fast/check.hpp"
#include "runtime/files.hpp"
#include "tests/checker/soundness/mutations.hpp"

namespace {

using namespace soundness;
namespace checker = sortcert::checker;

struct Verdict {
  std::string statement, cause;
  std::vector<std::uint64_t> obligations;  // from the top level down, as far as the check came
};

struct ObligationCounter : checker::Observer {
  void finished(const checker::FinishedSet& set) override {
    if (set.kind == checker::SetKind::kObligations) sizes.push_back(set.size);
  }
  std::vector<std::uint64_t> sizes;
};

Verdict ask_checker(const format::Certificate& certificate, bool filters) {
  Verdict verdict;
  ObligationCounter counter;
  try {
    verdict.statement =
        checker::check({.certificate = certificate, .sha256 = ""}, {.filters = filters}, counter).text();
  } catch (const sortcert::Error& error) {
    if (error.status != sortcert::Status::kRejected) throw;
    verdict.cause = error.what();
  }
  verdict.obligations = counter.sizes;
  return verdict;
}

std::string fault_in(const Verdict& verdict, const format::Certificate& certificate) {
  if (!verdict.statement.empty() && !claims_truth(certificate)) return "A FALSE STATEMENT WAS ACCEPTED";
  if (verdict.statement != judge(certificate)) return "the rules give '" + judge(certificate) + "'";
  if (verdict.obligations.empty()) return "";
  // Wrong proofs count too: they have by far the most obligations, and so the most ties and lookups.
  const auto due = derive(Order::of(certificate.start), *certificate.refutation).obligations;
  const bool same = std::equal(verdict.obligations.begin(), verdict.obligations.end(), due.rbegin());
  return same ? "" : "the rules give other obligations";
}

format::Certificate make(bool lies, std::uint64_t seed) {
  Dice dice{std::mt19937_64(seed)};
  const Order start =
      some_start(dice.pick(std::array{1, 2, 3, 4, 4, 5, 5, 5, 5, 5, 6, 6, 6, 6, 6, 6, 6, 6, 7, 7}), dice);
  format::Certificate certificate = lies ? lie(start, dice) : honest(start, dice);
  if (lies == claims_truth(certificate) || (!lies && judge(certificate).empty())) {
    throw std::logic_error("the test's own solver has failed");
  }
  for (int changes = dice.below(lies ? 2 : 4); changes > 0; --changes) {
    format::Certificate changed = certificate;
    mutate(changed, dice);
    const bool still_a_lie = Order::of(changed.start).is_poset() && !claims_truth(changed);
    if (!lies || still_a_lie) certificate = changed;
  }
  return certificate;
}

void run(bool lies, std::uint64_t count, std::uint64_t& seed, const std::string& folder) {
  std::map<std::string, std::uint64_t> outcomes;
  std::ofstream verdicts;
  if (!folder.empty()) verdicts.open(folder + "/verdicts.tsv");
  for (const std::uint64_t end = seed + count; seed != end; ++seed) {
    const format::Certificate certificate = make(lies, seed);
    const std::string name = std::to_string(seed) + ".cert";
    if (!folder.empty()) sortcert::runtime::replace_file(folder + "/" + name, format::encode(certificate));
    const Verdict verdict = ask_checker(certificate, seed % 4 != 0);
    verdicts << name << '\t' << (verdict.cause.empty() ? "s VERIFIED " + verdict.statement : "s REJECTED") << '\n';
    if (const std::string fault = fault_in(verdict, certificate); !fault.empty()) {
      throw std::runtime_error("the checker gives '" + verdict.statement + verdict.cause + "', but " + fault);
    }
    ++outcomes[verdict.cause.empty() ? "valid" : verdict.cause.substr(0, verdict.cause.find_first_of(",:"))];
  }
  std::cout << count << (lies ? " lies" : " mutants");
  for (const auto& [outcome, times] : outcomes) std::cout << "; " << outcome << ": " << times;
  std::cout << '\n';
  // Trials that never reach a rule say nothing about it. No lie is valid, or has a start that is no poset.
  if (count >= 2000 && outcomes.size() != (lies ? 7 : 9)) throw std::logic_error("some rule was never broken");
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() < 3 || words.size() > 4 || (words[0] != "mutants" && words[0] != "lies")) {
    std::cerr << "usage: trials mutants|lies COUNT SEED [FOLDER]\n";
    return 2;
  }
  std::uint64_t seed = 0;
  try {
    seed = std::stoull(words[2]);
    run(words[0] == "lies", std::stoull(words[1]), seed, words.size() > 3 ? words[3] : "");
  } catch (const std::exception& error) {
    std::cerr << "trials " << words[0] << " 1 " << seed << ": " << error.what() << '\n';
    return 1;
  }
}
