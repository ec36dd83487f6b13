// A sweep goes in rounds. In each, a rank's threads take in the offers that have arrived, and then apply the rule to
// more of its own classes. The ranks then trade their offers and vote. All that steers a sweep comes from the vote, so
// every rank takes the same path.
#include "checker/fast/mpi/exchange.hpp"

#include <fmt/format.h>

#include <csignal>
#include <deque>

#include "checker/fast/mpi/crew.hpp"
#include "checker/fast/mpi/post.hpp"
#include "checker/fast/mpi/shares.hpp"
#include "checker/fast/nauty.hpp"

namespace sortcert::mpi {
namespace {

using namespace checker;

// The classes that the sweep under way has spilled, some more than once. Its tally has the time taken so far.
const std::string kSpilled = "spilled";
constexpr std::size_t kBatch = 4096;            // keys
constexpr std::size_t kOutboxWords = 1U << 15;  // a thread ends its round here,
constexpr std::uint64_t kRoundTime = 100;       // or after this many milliseconds

// One thread's means, for a whole sweep.
struct Hand {
  Hand(const World& world, std::size_t width, Memory* memory, const Filter& filter)
      : outbox(world, width), worker{Counter(memory), filter, [this](const Offer& offer) { outbox.post(offer); }} {}
  Outbox outbox;
  Worker worker;
};

struct Vote {
  std::uint64_t left = 0, under_way = 0, found = 0;  // classes of the source, parcels, classes of the target
  bool stop = false, save = false;
};

class SharedExchange : public Exchange {
 public:
  // The program, MPI, the threads' stacks and offers, and the certificate count against the budget from the start.
  SharedExchange(World& world, const format::Certificate& c, const std::string& job, const Options& options)
      : world_(world),
        n_(static_cast<int>(c.start.below.size())),
        options_(options),
        memory_(options.memory, ((24UL + 3UL * options.threads) << 20) +
                                    3 * (c.refutation ? c.refutation->nodes.size() : 0) +
                                    3 * (c.strategy ? c.strategy->nodes.size() : 0)),
        shares_(world, n_, &memory_, options.work_dir, job) {}

  void drop(const std::string& set) override { shares_.drop(set); }
  bool resumed() const override { return shares_.resumed(); }
  Memory* memory() override { return &memory_; }

  // check() calls this at its very end, or while it handles a rejection. So no rank's check() returns unless every
  // rank has come to the end of its own.
  void finish() override {
    if (const std::exception_ptr rejection = std::current_exception()) {
      world_.end(ending_of(rejection));
    } else {
      world_.barrier();
    }
    if (world_.leads()) shares_.clear();
  }

  Tally sweep(const Sweep& sweep) override try {
    if (shares_.tallies.contains(sweep.target)) return shares_.tallies[sweep.target];
    began_ = milliseconds() - shares_.tallies[kSpilled].milliseconds;
    Pile &spilled = shares_[kSpilled].pile, &target = shares_[sweep.target].pile;
    ClassSet found = new_set(shares_[sweep.source].pile.size(), 0, 1);
    Tally tally = collect(sweep, found);
    if (tally.size > sweep.limit) return tally;
    if (world_.sum(spilled.size()) == 0) {
      drain(found, target);
    } else {
      save(sweep, found);
      make_distinct(spilled, target);
    }
    tally = {world_.sum(target.size()), tally.seeded, milliseconds() - began_};
    shares_.tallies.erase(kSpilled);
    shares_.tallies[sweep.target] = tally;
    shares_[sweep.source].done = {};
    shares_.save({sweep.source, sweep.target}, kSpilled);
    return tally;
  } catch (const std::bad_alloc&) {
    const std::string hint = on_disk_ ? "" : ", or a --work-dir";
    throw Error(Status::kResources,
                fmt::format("out of memory in {}, with a budget of {}M; give more --memory, more ranks{}", sweep.target,
                            options_.memory >> 20, hint));
  }

 private:
  // Applies the sweep's rules. The classes end in `found` or spilled; the tally's size counts only the former.
  Tally collect(const Sweep& sweep, ClassSet& found) {
    const Pile& below = shares_[sweep.layer].pile;
    ClassSet layer = new_set(below.size(), below.size(), 2);
    Filter filter(world_.sum(below.size()), &memory_);
    scan(below, [&](Keys keys) {
      // A class in another rank's share would be missed, and so be taken for excluded.
      below.require_whole(owned(keys).size() == keys.size(), "has keys of another rank");
      filter.add(keys, n_), layer.insert(keys);
    });
    world_.merge_bits(filter.words);

    std::deque<Hand> hands;
    for (int i = 0; i < options_.threads; ++i) hands.emplace_back(world_, width_, &memory_, filter);
    std::vector<std::vector<Word>> inbox;
    const auto round = [&](const Sweep::Rule* rule, Dealer& dealer) {
      work(hands, std::exchange(inbox, {}), layer, found, rule, dealer);
      inbox = trade(hands);
      return vote(dealer.left(), std::ranges::count_if(inbox, [](const auto& p) { return !p.empty(); }), found.size());
    };
    const std::uint64_t chunk = n_ <= 20 ? 128 : 4;

    Pile seeds(n_, &memory_);
    const std::vector<Word> own_seeds = owned(sweep.seeds);
    seeds.make_room(own_seeds.size() / width_);
    seeds.append(own_seeds);
    Dealer seeding(seeds, {}, chunk);
    Vote all;
    do {
      all = round(&sweep.seed, seeding);
      if (all.stop) stop();
    } while (all.left + all.under_way > 0);
    const std::uint64_t seeded = all.found;

    Shares::Share& source = shares_[sweep.source];
    const std::uint64_t total = world_.sum(source.pile.size());
    Dealer stepping(source.pile, source.done, chunk);
    saved_ = milliseconds();
    for (bool pausing = false, stopping = false;;) {
      all = round(pausing ? nullptr : &sweep.step, stepping);
      if (all.found > sweep.limit) break;
      if (options_.progress && total > 0) options_.progress(sweep, total - all.left, total);
      // The tables double at about the same time, so a spill must come while there is still room for that.
      if (on_disk_ && found.size() * width_ * sizeof(Word) * 4 > memory_.left()) drain(found, shares_[kSpilled].pile);
      stopping |= all.stop;
      pausing |= all.stop || (all.save && all.left > 0);
      if (all.under_way > 0) continue;
      // Nothing is under way, so all that stems from the classes dealt so far has arrived.
      source.done = stepping.mark();
      if (std::exchange(pausing, false) && on_disk_) save(sweep, found);
      if (stopping) stop();
      if (all.left == 0) break;
    }
    return {all.found, seeded, 0};
  }

  // This rank's part of a round. Without a rule it only takes in offers.
  void work(std::deque<Hand>& hands, const std::vector<std::vector<Word>>& inbox, const ClassSet& layer,
            ClassSet& found, const Sweep::Rule* rule, Dealer& dealer) const {
    std::vector<Bundle> bundles;
    for (const auto& parcel : inbox) Outbox::unpack(parcel, bundles);
    std::atomic<std::size_t> next = 0;
    // A save that is due at once comes after each chunk, as in sortcheck.
    const std::uint64_t deadline = milliseconds() + (on_disk_ && options_.save_every == 0 ? 0 : kRoundTime);
    on_threads(std::min(hands.size(), bundles.size() + dealer.chunks_left()), [&](std::size_t thread) {
      auto& [outbox, worker] = hands[thread];
      std::vector<Word> keys;
      for (std::size_t i = next++; i < bundles.size(); i = next++) {
        outbox.handle(bundles[i], layer, keys);
        if (keys.size() >= kBatch * width_) found.insert(keys), keys.clear();
      }
      if (!keys.empty()) found.insert(keys);
      while (rule != nullptr && dealer.next(keys)) {
        for (std::size_t at = 0; at < keys.size(); at += width_) (*rule)(poset_of(&keys[at], n_), worker);
        if (outbox.words() >= kOutboxWords || milliseconds() >= deadline) break;
      }
    });
  }

  // Empties every outbox.
  std::vector<std::vector<Word>> trade(std::deque<Hand>& hands) {
    std::vector<std::vector<Word>> parcels(world_.size());
    for (int to = 0; to < world_.size(); ++to) {
      for (Hand& hand : hands) hand.outbox.pack(to, parcels[to]);
    }
    return world_.exchange(std::move(parcels));
  }

  Vote vote(std::uint64_t left, std::uint64_t under_way = 0, std::uint64_t found = 0) {
    const bool due = on_disk_ && milliseconds() >= saved_ + 1000 * options_.save_every;
    const auto sums = world_.sum<5>({left, under_way, found, options_.stop() ? 1U : 0U, due ? 1U : 0U});
    return {sums[0], sums[1], sums[2], sums[3] > 0, sums[4] > 0};
  }

  // A rank that had no signal needs one to die of.
  [[noreturn]] void stop() const {
    if (!options_.stop()) std::raise(SIGTERM);
    throw Stopped{};
  }

  void save(const Sweep& sweep, ClassSet& found) {
    drain(found, shares_[kSpilled].pile);
    shares_.tallies[kSpilled].milliseconds = milliseconds() - began_;
    shares_.save({sweep.source, kSpilled});
    saved_ = milliseconds();
  }

  // In as many passes as the rank with the least room requires.
  void make_distinct(const Pile& spilled, Pile& target) {
    const std::uint64_t bytes = spilled.size() * width_ * sizeof(Word);
    const std::uint64_t passes =
        std::ranges::max(world_.gather<std::uint64_t>({2 * bytes / (memory_.left() + kBatch) + 1})).at(0);
    for (std::uint64_t pass = 0; pass < passes; ++pass) {
      ClassSet distinct = new_set(spilled.size() / passes, spilled.size() / passes, 3);
      scan(spilled, [&](Keys keys) {
        distinct.insert(select(keys, [&](Keys key) { return scale(hash(key, 4), passes) == pass; }));
      });
      drain(distinct, target);
    }
  }

  // Work on each rank's own pile. It too goes in rounds, so that a failure or a signal is soon known to all.
  void scan(const Pile& pile, const std::function<void(Keys)>& visit) {
    Dealer dealer(pile, {}, kBatch);
    for (Vote all{1}; all.left > 0;) {
      const std::uint64_t deadline = milliseconds() + kRoundTime;
      on_threads(std::min<std::uint64_t>(options_.threads, dealer.chunks_left()), [&](std::size_t /*thread*/) {
        for (std::vector<Word> keys; milliseconds() < deadline && dealer.next(keys);) visit(keys);
      });
      all = vote(dealer.left());
      if (all.stop) stop();
    }
  }

  void drain(ClassSet& set, Pile& pile) const {
    pile.make_room(set.size());
    const std::size_t threads = std::min<std::size_t>(options_.threads, set.parts());
    on_threads(threads, [&](std::size_t thread) {
      for (std::size_t part = thread; part < set.parts(); part += threads) pile.append(set.take(part));
    });
  }

  // Parts enough for the threads, but otherwise large: Memory gives only large blocks back to the system.
  ClassSet new_set(std::uint64_t likely, std::uint64_t expected, std::uint64_t salt) {
    const std::uint64_t parts =
        std::max(likely / 16384, std::min<std::uint64_t>(likely / 1024, 8UL * options_.threads));
    return {n_, std::clamp<std::uint64_t>(parts, 1, 256), expected, salt, &memory_};
  }

  std::vector<Word> select(Keys keys, auto wanted) const {
    std::vector<Word> some;
    for (; !keys.empty(); keys = keys.subspan(width_)) {
      if (wanted(keys.first(width_))) some.insert(some.end(), keys.data(), keys.data() + width_);
    }
    return some;
  }
  std::vector<Word> owned(Keys keys) const {
    return select(keys, [&](Keys key) { return owner(key, world_) == world_.rank(); });
  }

  World& world_;
  int n_;
  std::size_t width_ = key_width(n_);
  Options options_;
  bool on_disk_ = !options_.work_dir.empty();
  Memory memory_;
  Shares shares_;
  std::uint64_t began_ = 0, saved_ = 0;  // when the sweep began, and when it was last saved
};

}  // namespace

std::unique_ptr<Exchange> shared_exchange(World& world, const format::File& file, const Options& options) {
  const std::string job = "sortcheck-mpi 1.0.0, " + nauty_version() + " (32 bits), " + file.sha256;
  return std::make_unique<SharedExchange>(world, file.certificate, job, options);
}

Ending ending_of(const std::exception_ptr& failure) try {
  std::rethrow_exception(failure);
} catch (const Error& error) {
  return {static_cast<int>(error.status), error.what()};
} catch (const std::bad_alloc&) {
  return {static_cast<int>(Status::kResources), "out of memory; give more --memory"};
} catch (const std::exception& error) {
  return {static_cast<int>(Status::kResources), error.what()};
}

}  // namespace sortcert::mpi
