#include "solver/plan/sample.hpp"

#include <cmath>
#include <ctime>

namespace sortcert {
namespace {

constexpr std::size_t kMostAtTop = 100;  // posets in a level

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

Word word_of(const Move& move) { return move.u * kMaxElements + move.v; }

Words question(Key poset, Word move) {
  Words words(poset.begin(), poset.end());
  words.push_back(move);
  return words;
}

}  // namespace

double expansion_work(int elements, double down_sets) { return 0.4 * elements * elements + down_sets; }

void Sampler::find_keys(Kernels& kernels, Key poset, std::span<const Move> moves, Keys& keys) const {
  keys = {.width = team_.width};
  for (const Move& move : moves) {
    const auto known = asked_.find(question(poset, word_of(move)));
    if (!known) return kernels.forms(moves, Side::kHeavy, keys);
    keys.push_back(answers_[*known]);
  }
}

void Sampler::remember(Key poset, Word move, Key answer) {
  if (asked_.insert(question(poset, move)).second) answers_.push_back(answer);
}

Sampler::Expansion Sampler::expand(const Keys& posets, int level, Count least) {
  std::vector<Padded<Meter>> meters(team_.workers.count());
  Words found = team_.map(posets.size(), [&](int worker, std::size_t begin, std::size_t end, Words& out) {
    Kernels& kernels = team_.kernels(worker);
    std::vector<Move> moves;
    Keys keys;
    const double began = thread_seconds();
    for (std::size_t i = begin; i < end; ++i) {
      const std::uint64_t before = kernels.down_sets();
      kernels.comparisons(posets[i], level, least, moves);
      const std::uint64_t down_sets = kernels.down_sets() - before;
      meters[worker].work += expansion_work(team_.elements, static_cast<double>(down_sets));
      std::erase_if(moves, [](const Move& move) { return move.heavy_in_scope; });
      for (std::size_t k = 0, count = moves.size(); k < count; ++k) {
        if (moves[k].tie) moves.push_back({.u = moves[k].v, .v = moves[k].u, .balance = moves[k].balance});
      }
      find_keys(kernels, posets[i], moves, keys);
      Keys even{.width = keys.width};
      for (std::size_t k = 0; k < moves.size(); ++k) {
        if (moves[k].balance <= Move::kWhole / 2) even.push_back(keys[k]);
      }
      even.sort_unique();
      out.insert(out.end(),
                 {static_cast<Word>(down_sets), static_cast<Word>(even.size()), static_cast<Word>(moves.size())});
      for (std::size_t k = 0; k < moves.size(); ++k) {
        out.insert(out.end(), {word_of(moves[k]), moves[k].balance});
        append(out, keys[k]);
      }
    }
    meters[worker].seconds += thread_seconds() - began;
  });
  Meter timed;
  for (const Meter& meter : meters) {
    timed.seconds += meter.seconds;
    timed.work += meter.work;
  }
  return {.found = std::move(found), .seconds_per_work = timed.seconds / std::max(timed.work, 1.0)};
}

Sample Sampler::sweep(const Band& band, std::size_t most) {
  monitor_.begin_step(Phase::kSample, budget_, budget_);
  const std::vector<double> zeros(budget_ + 1);
  Sample sample{.classes = zeros, .work = zeros, .seconds = zeros};
  const std::vector<format::Layer> claims = band.claims(start_, budget_);
  Population all{
      .keys = {.width = team_.width, .words = team_.kernels(0).key_of(start_)},
      .members = {{.weight = 1, .fill = std::ldexp(static_cast<double>(extensions(start_, team_.guard)), -budget_)}}};
  bool at_top = true;
  for (int level = budget_; level > 0 && !all.members.empty(); --level) {
    for (const Member& member : all.members) sample.classes[level] += member.weight;
    const Population parents = thin(all, claims.empty() ? 1 : band.fill.share(), most);
    const Count least = claims.empty() ? ~Count{0} : claims[level - 1].least_extensions;
    const Expansion expansion = expand(parents.keys, level, least);
    at_top = at_top && all.members.size() <= kMostAtTop;

    KeyTable children(team_.width);
    all.members.clear();
    WordReader reader(expansion.found);
    for (std::size_t i = 0; i < parents.members.size(); ++i) {
      const Member& parent = parents.members[i];
      const Word down_sets = reader.next();
      const Word even = reader.next();
      sample.work[level] += parent.weight * expansion_work(team_.elements, down_sets);
      const double weight = std::max(1.0, parent.weight / (1 + unseen_parents(even) * (1 - 1 / parent.weight)));
      for (Word count = reader.next(); count > 0; --count) {
        const Word move = reader.next();
        const Word balance = reader.next();
        const Key answer = reader.next(team_.width);
        if (at_top) remember(parents.keys[i], move, answer);
        const auto [number, fresh] = children.insert(answer);
        if (fresh) all.members.push_back({.weight = weight, .fill = parent.fill * 2 * balance / Move::kWhole});
        all.members[number].weight = std::min(all.members[number].weight, weight);
      }
    }
    all.keys = children.keys();
    sample.seconds[level] = sample.work[level] * expansion.seconds_per_work;
    monitor_.progress.level = level;
    ++monitor_.progress.done;
    monitor_.pause();
  }
  return sample;
}

}  // namespace sortcert
