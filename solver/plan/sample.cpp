#include "solver/plan/sample.hpp"

#include <cmath>
#include <ctime>

#include "solver/store/key_table.hpp"

namespace sortcert {
namespace {

// A class has parents that a thin sample misses, and would be counted once for each. Even comparisons commute, so there
// are more where a parent has many even answers. Fitted to the sweeps for 14, 16 and 22 elements, and part of that
// for 28.
double unseen_parents(double even) { return 0.14 + 0.15 * even + 0.09 * even * even; }

struct Member {
  double weight;  // the classes that it stands for
  double fill;
};

struct Population {
  Keys keys;
  std::vector<Member> members;
};

// Keeps about `most` members. Those with much room under the band have most of the descendants, and so a better chance.
Population thin(const Population& all, double band, std::size_t most) {
  if (all.members.size() <= most) return all;
  std::vector<double> worth;
  double price = 0;  // the worth at which a member is certain to stay
  for (const Member& member : all.members) {
    const double room = std::max(band - member.fill, 0.0) + 0.02;
    worth.push_back(member.weight * room * room);
    price += worth.back() / static_cast<double>(most);
  }
  for (int round = 0; round < 4; ++round) {
    double expected = 0;
    for (const double one : worth) expected += std::min(1.0, one / price);
    price *= expected / static_cast<double>(most);
  }
  Population kept{.keys = {.width = all.keys.width}, .members = {}};
  for (std::size_t i = 0; i < worth.size(); ++i) {
    const double chance = std::min(1.0, worth[i] / price);
    if (static_cast<double>(hash(all.keys[i]) >> 11) >= chance * 0x1p53) continue;
    kept.keys.push_back(all.keys[i]);
    kept.members.push_back({.weight = all.members[i].weight / chance, .fill = all.members[i].fill});
  }
  return kept;
}

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

struct Meter {
  double seconds = 0;
  double work = 0;
};

// For each poset: its down-sets, its numbers of even classes and of default answers, and the balance and key of each.
Words expand(Team& team, const Keys& posets, int level, Count least, std::vector<Padded<Meter>>& meters) {
  return team.map(posets.size(), [&](int worker, std::size_t begin, std::size_t end, Words& out) {
    Kernels& kernels = team.kernels(worker);
    std::vector<Move> moves;
    Keys keys;
    const double began = thread_seconds();
    for (std::size_t i = begin; i < end; ++i) {
      const std::uint64_t before = kernels.down_sets();
      kernels.comparisons(posets[i], level, least, moves);
      const std::uint64_t down_sets = kernels.down_sets() - before;
      meters[worker].work += expansion_work(team.elements, static_cast<double>(down_sets));
      std::erase_if(moves, [](const Move& move) { return move.heavy_in_scope; });
      for (std::size_t k = 0, count = moves.size(); k < count; ++k) {
        if (moves[k].tie) moves.push_back({.u = moves[k].v, .v = moves[k].u, .balance = moves[k].balance});
      }
      kernels.forms(moves, Side::kHeavy, keys);
      Keys even{.width = keys.width};
      for (std::size_t k = 0; k < moves.size(); ++k) {
        if (moves[k].balance <= Move::kWhole / 2) even.push_back(keys[k]);
      }
      even.sort_unique();
      out.insert(out.end(),
                 {static_cast<Word>(down_sets), static_cast<Word>(even.size()), static_cast<Word>(moves.size())});
      for (std::size_t k = 0; k < moves.size(); ++k) {
        out.push_back(moves[k].balance);
        append(out, keys[k]);
      }
    }
    meters[worker].seconds += thread_seconds() - began;
  });
}

}  // namespace

double expansion_work(int elements, double down_sets) { return 0.4 * elements * elements + down_sets; }

Sample sample_sweep(Team& team, Monitor& monitor, const Poset& start, int budget, const Band& band, std::size_t most) {
  monitor.begin_step(Phase::kSample, budget, budget);
  const std::vector<double> zeros(budget + 1);
  Sample sample{.classes = zeros, .work = zeros, .seconds = zeros};
  const std::vector<format::Layer> claims = band.claims(start, budget);
  Population all{
      .keys = {.width = team.width, .words = team.kernels(0).key_of(start)},
      .members = {{.weight = 1, .fill = std::ldexp(static_cast<double>(extensions(start, team.guard)), -budget)}}};
  for (int level = budget; level > 0 && !all.members.empty(); --level) {
    for (const Member& member : all.members) sample.classes[level] += member.weight;
    const Population parents = thin(all, claims.empty() ? 1 : band.fill.share(), most);
    const Count least = claims.empty() ? ~Count{0} : claims[level - 1].least_extensions;
    std::vector<Padded<Meter>> meters(team.workers.count());
    const Words found = expand(team, parents.keys, level, least, meters);

    KeyTable children(team.width);
    all.members.clear();
    WordReader reader(found);
    for (const Member& parent : parents.members) {
      const Word down_sets = reader.next();
      const Word even = reader.next();
      sample.work[level] += parent.weight * expansion_work(team.elements, down_sets);
      const double weight = std::max(1.0, parent.weight / (1 + unseen_parents(even) * (1 - 1 / parent.weight)));
      for (Word count = reader.next(); count > 0; --count) {
        const Word balance = reader.next();
        const auto [number, fresh] = children.insert(reader.next(team.width));
        if (fresh) all.members.push_back({.weight = weight, .fill = parent.fill * 2 * balance / Move::kWhole});
        all.members[number].weight = std::min(all.members[number].weight, weight);
      }
    }
    all.keys = children.keys();
    Meter timed;
    for (const Meter& meter : meters) {
      timed.seconds += meter.seconds;
      timed.work += meter.work;
    }
    sample.seconds[level] = sample.work[level] * timed.seconds / std::max(timed.work, 1.0);
    monitor.progress.level = level;
    ++monitor.progress.done;
    monitor.pause();
  }
  return sample;
}

}  // namespace sortcert
