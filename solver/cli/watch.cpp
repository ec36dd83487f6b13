#include "solver/cli/watch.hpp"

#include <fmt/format.h>

#include <array>

#include "runtime/machine.hpp"
#include "runtime/signals.hpp"
#include "runtime/units.hpp"
#include "solver/explain/text.hpp"

namespace sortcert::cli {
namespace {

constexpr double kSecondsWorthTelling = 5;

std::string start_line(const WidePoset& start, const std::string& extensions) {
  return fmt::format("{}, {} ({} with those implied), {}", explain::counted(start.size, "element"),
                     explain::counted(start.covers().size(), "relation"), start.pairs(),
                     extensions.empty() ? "too wide for its linear extensions to be counted"
                                        : explain::counted(extensions, "linear extension"));
}

std::string decision_line(const Decision& decision, const format::Statement& so_far) {
  return fmt::format("{} in {}, by {}{}: {}", decision.sortable ? "sortable" : "not sortable", decision.budget,
                     method_name(decision.method), band_note(decision.band), so_far.text());
}

std::string cost_line(const Cost& cost) {
  return fmt::format("to refute {} should take {}, {} of memory and {} of disk, within a factor of {}", cost.budget,
                     runtime::as_duration(cost.prove_seconds), runtime::as_bytes(cost.memory_bytes),
                     runtime::as_bytes(cost.disk_bytes), cost.uncertainty);
}

}  // namespace

Watch::Watch(const SearchArguments& arguments, const Start& start, runtime::Ranks& ranks, const Console& console)
    : options_(arguments.options), console_(console), json_(arguments.json) {
  options_.ranks = &ranks;
  if (options_.threads == 0) options_.threads = ranks.default_threads();
  if (options_.memory == 0) options_.memory = ranks.default_memory();
  options_.memory_covers_process = true;
  options_.stop = &runtime::catch_stop_signals();
  if (arguments.time_limit) options_.deadline = deadline_in(*arguments.time_limit);
  if (!ranks.leads()) return;

  if (const std::uint64_t own = runtime::resident_bytes(); own > options_.memory) {
    complain(fmt::format("warning: the program itself takes {}, more than --memory",
                         runtime::as_bytes(static_cast<double>(own))));
  }
  if (!arguments.quiet) options_.progress = std::ref(table_.emplace());
  Listener& listener = options_.listener;
  // An output that cannot be written ends the run here, before there is work to lose.
  listener.counted = [this, &start](const std::string& extensions) { comment(start_line(start.poset, extensions)); };
  listener.decided = [this](const Decision& decision, const format::Statement& so_far) {
    comment_if_possible(decision_line(decision, so_far));
  };
  listener.planned = [this](const Cost& cost) {
    if (cost.prove_seconds >= kSecondsWorthTelling) comment_if_possible(cost_line(cost));
  };
  listener.warned = [this](const std::string& warning) {
    const auto way = table_ ? table_->display.make_way() : std::unique_lock<std::mutex>();
    complain("warning: " + warning);
  };
}

void Watch::comment(const std::string& line) {
  if (!table_) return;
  if (json_) return table_->display.print("c " + line);
  const auto way = table_->display.make_way();
  console_.comment(line);
}

void Watch::comment_if_possible(const std::string& line) {
  try {
    comment(line);
  } catch (const Error&) {
    // A proof outlives the reader of its comments. The last line fails again, once the certificate is written.
  }
}

Clock::time_point deadline_in(double seconds) {
  return Clock::now() + std::chrono::round<Clock::duration>(std::chrono::duration<double>(seconds));
}

std::string method_name(Method method) {
  constexpr std::array kNames{"counting", "merge insertion", "search", "a known algorithm", "guided search"};
  return kNames.at(static_cast<std::size_t>(method));
}

std::string band_note(const Band& band) {
  if (!band.has_layers()) return "";
  const std::string taper = band.taper != 0 ? fmt::format(" --taper {}", band.taper) : "";
  return fmt::format(" (--band {} --full-layers {}{})", band.fill.decimal(), band.full_layers, taper);
}

}  // namespace sortcert::cli
