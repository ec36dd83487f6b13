// The search goes in steps. Each expands a batch of claims on all threads, against claims that do not change meanwhile,
// and then takes in the results in a fixed order. Only then may the opening change, or the guide practise.
#include "solver/strategy/guided.hpp"

#include <algorithm>
#include <stdexcept>

#include "format/sha256.hpp"
#include "solver/strategy/claims.hpp"
#include "solver/strategy/openings.hpp"
#include "solver/strategy/playbook.hpp"
#include "solver/strategy/practice.hpp"
#include "solver/strategy/textbook.hpp"

namespace sortcert::strategy {
namespace {

constexpr std::uint64_t kSnapshotVersion = 1;  // to be raised with any change in what is saved, or in a part's key

constexpr double kLongestShot = 4;  // an opening is tried if its price is at most this multiple of the effort allowed
constexpr std::uint64_t kLeastTurn = kEffortPerSecond / 8;  // on one goal, before the openings are compared again

// Thrown while the strategy is written, if it exceeds the limits.
struct TooLarge {};

// How the memory is divided. The claims' share must not depend on the threads.
struct Shares {
  explicit Shares(std::uint64_t memory, int threads)
      : claims(std::min(memory / 3, kMostClaimBytes)),
        writing(memory / 2),
        cache(std::min(memory / 16 / threads, kMostCacheBytes)),
        lessons(std::clamp<std::uint64_t>(memory / 8 / kLessonBytes, 1, kMostLessons)),
        down_sets(std::min<std::uint64_t>(memory / 10 / threads / kDownSetBytes, kMaxDownSets)) {}

  static constexpr std::uint64_t kMostClaimBytes = std::uint64_t{1} << 34;  // keeps every index within 32 bits
  static constexpr std::uint64_t kMostCacheBytes = 1 << 24;
  static constexpr std::uint64_t kLessonBytes = 3 << 12;
  static constexpr std::uint64_t kDownSetBytes = 1 << 11;  // in the four counts that a thread may hold
  static constexpr std::uint64_t kMostLessons = 1 << 14;

  std::uint64_t claims;  // a snapshot takes as much again, though never while the strategy is written
  std::uint64_t writing;
  std::uint64_t cache;  // for each thread
  std::uint64_t lessons;
  std::uint64_t down_sets;  // of a goal
};

struct Spending {
  std::uint64_t goal = 0;
  std::uint64_t effort = 0;
};

struct Counters {
  std::uint64_t effort = 0;
  std::uint64_t turn_ends = 0;
  std::uint64_t practised_at = 0;
  std::uint64_t open = 0;
  float least_odds = 0;
  bool textbook_too_large = false;
};

}  // namespace

class GuidedSearch::State {
 public:
  State(const WidePoset& start, int budget, const GuidedSettings& settings, runtime::Workers& workers)
      : start_(start),
        budget_(budget),
        seed_(settings.seed),
        practice_interval_(settings.practice_interval),
        instructions_(settings.portable ? Instructions::kPortable : Instructions::kBest),
        shares_(settings.memory, workers.count()),
        workers_(workers),
        judges_(workers.count()) {}

  std::optional<format::Strategy> run(std::uint64_t effort, const Report& report) {
    report_ = report;
    while (!exhausted && counters.effort < effort) {
      if (!batch_.empty()) {
        search_step();
      } else if (practice_is_due()) {
        practice();
      } else {
        const std::optional<Opening> opening = plan(kLongestShot * static_cast<double>(effort));
        if (!opening) {
          exhausted = !planner_->passed_over();
          lacked_memory = exhausted && planner_->cramped();
          break;
        }
        if (opening->next) {
          begin_turn(*opening->next);
        } else if (std::optional<format::Strategy> strategy = write(*opening)) {
          return strategy;
        }
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string save() const {
    SnapshotWriter writer;
    writer.bytes.reserve(claims_.bytes());
    writer.bytes += identity();
    writer.value(claims_.bytes());
    writer.value(counters);
    writer.value(goal_);
    writer.list(batch_);
    writer.list(spending_);
    writer.list(weights_);
    claims_.save(writer);
    writer.bytes += format::sha256(writer.bytes);
    return std::move(writer.bytes);
  }

  bool restore(std::string_view saved) {
    const std::string expected = identity();
    if (saved.size() < 2 * expected.size() || !saved.starts_with(expected)) return false;
    const std::string_view body = saved.substr(0, saved.size() - expected.size());
    if (!saved.ends_with(format::sha256(body))) return false;
    SnapshotReader reader{.bytes = body.substr(expected.size())};
    std::uint64_t bytes = 0;
    reader.value(bytes);
    if (bytes > shares_.claims + shares_.claims / 2) return false;
    reader.value(counters);
    reader.value(goal_);
    reader.list(batch_);
    reader.list(spending_);
    reader.list(weights_);
    claims_.restore(reader);
    exhausted = false;
    lacked_memory = false;
    adopt_weights();
    enter_goal();
    return true;
  }

  Counters counters;
  bool exhausted = false;
  bool lacked_memory = false;

 private:
  // A digest of all that a snapshot takes for granted.
  [[nodiscard]] std::string identity() const {
    SnapshotWriter writer;
    writer.value(kSnapshotVersion);
    writer.list(start_.masks());
    writer.value(budget_);
    writer.value(seed_);
    writer.value(practice_interval_);
    writer.list(shipped_weights());
    return format::sha256(writer.bytes);
  }

  // Made on first use, so that a search that gives up at once fills one cache only.
  Judge& judge(int worker) {
    if (!judges_[worker]) judges_[worker].emplace(weights_, shares_.cache, instructions_);
    return *judges_[worker];
  }

  void adopt_weights() {
    planner_.reset();
    for (std::optional<Judge>& judge : judges_) judge.reset();
  }

  void report(std::string_view activity, std::uint64_t pending_effort = 0) const {
    if (!report_) return;
    report_({.activity = activity,
             .opening = goal_name_,
             .effort = counters.effort + pending_effort,
             .claims = claims_.size(),
             .proved = claims_.proved(),
             .open = counters.open,
             .chance = logistic(counters.least_odds)});
  }

  std::uint64_t& effort_on(const Goal& goal) {
    const auto known = std::ranges::find(spending_, goal.id(), &Spending::goal);
    return known != spending_.end() ? known->effort : spending_.emplace_back(Spending{.goal = goal.id()}).effort;
  }

  std::optional<Opening> plan(double most_price) {
    if (!planner_) planner_.emplace(start_, judge(0), shares_.down_sets);
    const auto spent = [&](const Goal& goal) -> std::uint64_t {
      const auto known = std::ranges::find(spending_, goal.id(), &Spending::goal);
      return known == spending_.end() ? 0 : known->effort;
    };
    const Experience experience{.hindsight = claims_.hindsight(),
                                .effort_on = spent,
                                .textbook_too_large = counters.textbook_too_large,
                                .poll = [&] { report("search"); }};
    return planner_->cheapest(budget_, most_price, experience);
  }

  void enter_goal() {
    if (goal_.poset.size == 0) return;
    goal_parts_ = parts_of(goal_.poset).value();
    goal_name_ = goal_.name();
  }

  void begin_turn(const Goal& goal) {
    goal_ = goal;
    enter_goal();
    counters.turn_ends = counters.effort + std::max(kLeastTurn, effort_on(goal_) / 4);
    survey();
  }

  void spend(std::uint64_t effort) {
    counters.effort += effort;
    effort_on(goal_) += effort;
  }

  // Chooses the next batch, which is empty if the goal is settled.
  void survey() {
    constexpr std::uint64_t kClaimsPerEffort = 8;
    batch_.clear();
    while (batch_.empty()) {
      std::vector<Claim> goals;
      const float odds = judge(0).share_out(goal_parts_, goal_.budget, claims_.hindsight(), &goals);
      if (odds == kWon || odds == kLost) return;
      Survey found = claims_.survey(goals);
      spend(1 + found.attempt / kClaimsPerEffort);
      batch_ = std::move(found.doubtful);
      counters.open = found.open;
      counters.least_odds = found.least_odds;
    }
  }

  void search_step() {
    if (claims_.bytes() > shares_.claims) return make_room();
    std::vector<Expansion> expansions(batch_.size());
    workers_.run(batch_.size(), [&](int worker, std::size_t index) {
      if (worker == 0) report("search");
      expansions[index] = claims_.expand(batch_[index], judge(worker), scramble(seed_));
    });
    for (std::size_t i = 0; i < batch_.size(); ++i) {
      claims_.adopt(batch_[i], expansions[i]);
      spend(expansions[i].choice.effort);
    }
    survey();
    if (counters.effort >= counters.turn_ends || practice_is_due()) batch_.clear();
  }

  void make_room() {
    claims_.thin_out();
    survey();
    lacked_memory = claims_.bytes() > shares_.claims / 4 * 3;
    exhausted = lacked_memory;
  }

  [[nodiscard]] bool practice_is_due() const { return counters.effort - counters.practised_at > practice_interval_; }

  // The guide practises on the parts that the search has met. Large ones are few, but matter most.
  void practice() {
    const auto draw = [&](Random& random, float /*done*/) {
      Position largest;
      for (int draws = 1 << random.between(0, 7); draws > 0; --draws) {
        const Position part = claims_.part(random.next() % claims_.size());
        if (part.size() * part.count > largest.size() * largest.count) largest = part;
      }
      return largest;
    };
    const Practice session{.draw = draw,
                           .effort = practice_interval_ / 4,
                           .game_effort = kEffortPerSecond / 20,
                           .rate = 0.0005F,
                           .most_lessons = shares_.lessons,
                           .cache_bytes = shares_.cache / 32,
                           .seed = scramble(seed_) + counters.effort,
                           .instructions = instructions_,
                           .report = [&](const PracticeReport& now) { report("practice", now.effort); }};
    weights_ = practise(weights_, session, workers_);
    adopt_weights();
    counters.effort += session.effort;
    counters.practised_at = counters.effort;
  }

  std::optional<format::Strategy> write(const Opening& opening) {
    Limits limits{.nodes = format::kMaxNodes, .memory = shares_.writing / 3, .poll = [&] { report("writing"); }};
    bool searched = false;
    const auto reached = [&](const Goal& goal) {
      searched = true;
      std::optional<Method> method = play_by_book(goal.poset, goal.budget, claims_, limits);
      if (!method) throw TooLarge();
      return std::move(*method);
    };
    try {
      Method method = opening.method(reached);
      limits.memory *= 2;
      if (!searched) limits.nodes = kQuickNodes;
      Built built = build_deepest(start_, budget_, rule_of(start_, std::move(method)), limits);
      if (built.too_large) throw TooLarge();
      if (!built.strategy) throw std::logic_error("the guided search found a method that exceeds its budget");
      return std::move(built.strategy);
    } catch (const TooLarge&) {
      lacked_memory = std::exchange(counters.textbook_too_large, true) || start_.pairs() == 0;
      exhausted = lacked_memory;
      return std::nullopt;
    }
  }

  const WidePoset start_;
  const int budget_;
  const std::uint64_t seed_;
  const std::uint64_t practice_interval_;
  const Instructions instructions_;
  const Shares shares_;
  runtime::Workers& workers_;
  Report report_;

  // With the counters, these make a snapshot.
  Goal goal_;
  std::vector<ClaimId> batch_;  // to be expanded next; empty between two turns
  std::vector<Spending> spending_;
  Weights weights_ = shipped_weights();
  Claims claims_;

  Parts goal_parts_;
  std::string goal_name_;
  std::vector<std::optional<Judge>> judges_;
  std::optional<Planner> planner_;
};

GuidedSearch::GuidedSearch(const WidePoset& start, int budget, const GuidedSettings& settings,
                           runtime::Workers& workers)
    : state_(std::make_unique<State>(start, budget, settings, workers)) {}

GuidedSearch::~GuidedSearch() = default;

std::optional<format::Strategy> GuidedSearch::run(std::uint64_t effort, const Report& report) {
  return state_->run(effort, report);
}

std::uint64_t GuidedSearch::effort() const { return state_->counters.effort; }

bool GuidedSearch::exhausted() const { return state_->exhausted; }

bool GuidedSearch::lacked_memory() const { return state_->lacked_memory; }

std::string GuidedSearch::save() const { return state_->save(); }

bool GuidedSearch::restore(std::string_view saved) { return state_->restore(saved); }

}  // namespace sortcert::strategy
