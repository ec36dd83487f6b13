#include "solver/cli/commands.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <filesystem>
#include <numeric>

#include "format/file.hpp"
#include "solver/cli/console.hpp"
#include "solver/cli/json.hpp"
#include "solver/cli/progress.hpp"
#include "solver/cli/signals.hpp"
#include "solver/cli/target.hpp"
#include "solver/explain/text.hpp"
#include "solver/prove.hpp"
#include "solver/store/cluster.hpp"

namespace sortcert::cli {
namespace {

using explain::counted;

input::Reading start_of(const Request& request, const Role& role) {
  input::Reading start;
  if (!request.poset) {
    start.poset =
        request.elements ? Poset::antichain(*request.elements) : Poset::two_chains(request.merge[0], request.merge[1]);
    return start;
  }
  if (role.leads) start = input::read(*request.poset, request.reading);
  if (role.cluster != nullptr) start.poset = Poset::from_below(role.cluster->gather(start.poset.masks()));
  return start;
}

void echo_start(const Request& request, const input::Reading& start, const Console& console) {
  const auto covers = start.poset.covers();
  if (request.poset) {
    constexpr std::array kFormats{"relations", "a table", "DOT", "digraph6"};
    console.comment(fmt::format("read {} in {}", kFormats.at(static_cast<std::size_t>(start.format)), start.encoding));
    for (const std::string& note : start.notes) console.comment(note);
    const auto shown = [&](int element) {
      const std::string& name = start.names[element];
      return name.find_first_of(" ,;<>") == std::string::npos ? name : '"' + name + '"';
    };
    std::vector<std::string> names, relations;
    for (int element = 0; element < start.poset.size; ++element) names.push_back(shown(element));
    for (const auto& [lower, upper] : covers) relations.push_back(shown(lower) + " < " + shown(upper));
    console.comment(fmt::format("elements: {}", fmt::join(names, ", ")));
    if (!covers.empty()) console.comment(fmt::format("relations: {}", fmt::join(relations, "; ")));
  }
  console.comment(fmt::format("{}, {} ({} with those implied), {}", counted(start.poset.size, "element"),
                              counted(covers.size(), "relation"), start.poset.pairs(),
                              counted(extensions(start.poset), "linear extension")));
}

std::string default_output(const Request& request) {
  if (request.elements) return fmt::format("s{}.cert", *request.elements);
  if (!request.poset) return fmt::format("merge-{}-{}.cert", request.merge[0], request.merge[1]);
  return (*request.poset == "-" ? "poset" : std::filesystem::path(*request.poset).stem().string()) + ".cert";
}

// Calls prove() or estimate() with progress and signals attached.
template <typename Result>
Result watched(Result (*search)(const Poset&, const Options&), const Poset& start, const Request& request,
               const Role& role) {
  ProgressDisplay display;
  Options options = request.search;
  if (role.leads && !request.quiet) options.progress = std::ref(display);
  options.cluster = role.cluster;
  if (options.threads == 0) options.threads = role.threads;
  if (options.memory == 0) options.memory = role.memory;
  options.stop = &catch_stop_signals();
  return search(start, options);
}

std::string band_of(const std::string& band, int full_layers) {
  return band.empty() ? "" : fmt::format(" (--band {} --full-layers {})", band, full_layers);
}

Outcome outcome_of(const Poset& start, const format::Certificate& certificate) {
  Outcome outcome;
  const std::string subject = start.pairs() == 0 ? fmt::format("S({})", start.size) : "S(P)";
  if (certificate.refutation) outcome.lower = certificate.refutation->budget + 1;
  if (certificate.strategy) outcome.upper = certificate.strategy->budget;
  if (!outcome.upper) {
    outcome.statement = fmt::format("{} >= {}", subject, outcome.lower);
  } else if (outcome.lower == *outcome.upper) {
    outcome.statement = fmt::format("{} = {}", subject, outcome.lower);
  } else {
    outcome.statement = fmt::format("{} <= {}", subject, *outcome.upper);
    if (certificate.refutation) outcome.statement.insert(0, fmt::format("{} <= ", outcome.lower));
  }
  return outcome;
}

std::uint64_t peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

}  // namespace

void run_prove(const Request& request, const Role& role) {
  const auto began = std::chrono::steady_clock::now();
  const input::Reading start = start_of(request, role);
  // A launcher such as mpirun poses as a terminal, wherever its own output goes.
  const bool launched = role.cluster != nullptr && request.output == "-";
  const Target target(request.output.value_or(default_output(request)), request.force || launched);
  if (role.leads) target.check();
  const Console console(!role.leads                   ? nullptr
                        : target.is_standard_output() ? stderr
                                                      : stdout,
                        request.quiet || request.json);
  if (role.leads) echo_start(request, start, console);

  Proof proof = watched(prove, start.poset, request, role);
  if (!role.leads) return;
  proof.certificate.start.names = start.names;
  // A write to a file is finished whatever signal comes, but a pipe may block for ever.
  if (target.is_stream()) release_stop_signals();
  target.write(proof.certificate);

  Outcome outcome = outcome_of(start.poset, proof.certificate);
  outcome.path = target.path();
  if (!target.is_stream()) {
    const format::File written = format::read(target.path());
    outcome.sha256 = written.sha256;
    outcome.bytes = written.bytes;
  }
  outcome.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  outcome.peak_memory = peak_memory();
  if (request.json) return console.print(proof_json(start, proof, outcome));

  if (proof.resumed) console.comment("resumed from " + request.search.work_dir);
  for (const Attempt& attempt : proof.attempts) {
    console.comment(fmt::format("{} in {}, by {}{}", attempt.sortable ? "sortable" : "not sortable", attempt.budget,
                                attempt.method, band_of(attempt.band, attempt.full_layers)));
  }
  console.comment(
      fmt::format("took {} and {}", as_duration(outcome.seconds), as_bytes(static_cast<double>(outcome.peak_memory))));
  if (!target.is_stream()) console.comment(fmt::format("wrote {}, {} bytes", outcome.path, outcome.bytes));
  console.print("s RESULT " + outcome.statement + "\n");
}

void run_estimate(const Request& request, const Role& role) {
  const input::Reading start = start_of(request, role);
  const Console console(role.leads ? stdout : nullptr, request.quiet || request.json);
  if (role.leads) echo_start(request, start, console);
  const Estimate guess = watched(estimate, start.poset, request, role);
  if (request.json) return console.print(estimate_json(start, guess));

  console.comment(fmt::format("{:>5} {:>9} {:>9}", "level", "layer", "forward"));
  for (std::size_t r = 0; r < std::max(guess.layers.size(), guess.forward.size()); ++r) {
    const auto at = [r](const std::vector<double>& counts) { return as_count(r < counts.size() ? counts[r] : 0); };
    console.comment(fmt::format("{:>5} {:>9} {:>9}", r, at(guess.layers), at(guess.forward)));
  }
  const auto sum = [](const std::vector<double>& counts) {
    return as_count(std::reduce(counts.begin(), counts.end()));
  };
  console.print(fmt::format("Estimate for {} comparisons{}\n", guess.budget, band_of(guess.band, guess.full_layers)));
  for (const auto& [what, figure] : {
           std::pair{"posets in layers", sum(guess.layers)},
           {"posets forward", sum(guess.forward)},
           {"time to prove", as_duration(guess.prove_seconds)},
           {"time to check", as_duration(guess.check_seconds)},
           {"memory", as_bytes(guess.memory_bytes)},
           {"disk", as_bytes(guess.disk_bytes)},
           {"certificate", as_bytes(guess.certificate_bytes)},
       }) {
    console.print(fmt::format("  {:<18}{}\n", what, figure));
  }
  for (const std::string& warning : guess.warnings) {
    if (role.leads) complain("warning: " + warning);
  }
}

}  // namespace sortcert::cli
