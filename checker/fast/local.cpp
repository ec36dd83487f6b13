// The exchange within one process: threads, spilling and resuming.
#include <thread>

#include "checker/fast/nauty.hpp"
#include "checker/fast/store.hpp"

namespace sortcert::checker {

// Of the sweep under way: the classes spilled so far, some more than once, and how much of the source they stem from.
const std::string kSpilled = "spilled", kCursor = "cursor";
constexpr std::size_t kBatch = 4096;  // keys

class LocalExchange : public Exchange {
 public:
  // The program, the threads' stacks and batches, and the certificate count against the budget from the start.
  LocalExchange(const format::Certificate& c, const std::string& sha256, const Options& options)
      : n_(static_cast<int>(c.start.below.size())),
        options_(options),
        memory_(options.memory, ((16UL + options.threads) << 20) + 3 * (c.refutation ? c.refutation->nodes.size() : 0) +
                                    3 * (c.strategy ? c.strategy->nodes.size() : 0)),
        store_(n_, &memory_, options.work_dir, "sortcheck 1.0.0, " + nauty_version() + " (32 bits), " + sha256) {
    for (const auto& [set, saved] : store_.state) {
      if (set == kCursor || saved.first.count == 0) continue;
      scan(store_[set], [&, &pile = store_[set]](Keys keys) {
        const Key key = key_of(poset_of(keys.data(), n_));
        pile.require_whole(std::equal(key.begin(), key.begin() + width_, keys.begin()), "has keys of another form");
      });
    }
  }
  void drop(const std::string& set) override { store_.drop(set); }
  void finish() override { store_.clear(); }
  bool resumed() const override { return resumed_; }
  Memory* memory() override { return &memory_; }

  Tally sweep(const Sweep& sweep) override {
    if (store_.state.contains(sweep.target)) return store_.state[sweep.target].second;
    const std::uint64_t began = milliseconds() - store_.state[kCursor].second.milliseconds;
    const Pile &source = store_[sweep.source], &below = store_[sweep.layer];
    Pile &spilled = store_[kSpilled], &target = store_[sweep.target], seeds(n_, &memory_);
    ClassSet found(n_, parts_for(source.size()), 0, 1, &memory_);
    Tally tally;
    {
      ClassSet layer(n_, parts_for(below.size()), below.size(), 2, &memory_);
      Filter filter(below.size(), &memory_);
      scan(below, [&](Keys keys) { filter.add(keys, n_), layer.insert(keys); });
      seeds.make_room(sweep.seeds.size() / width_);
      seeds.append(sweep.seeds);
      const auto stop = [&](int, std::uint64_t) { return options_.stop(); };
      if (apply(sweep.seed, seeds, {}, layer, filter, found, stop).count < seeds.size()) throw Stopped{};
      tally.seeded = found.size();
      for (Mark cursor = store_.state[kCursor].first; cursor.count < source.size();) {
        const std::uint64_t due = milliseconds() + 1000 * options_.save_every;
        cursor = apply(sweep.step, source, cursor, layer, filter, found, [&](int thread, std::uint64_t done) {
          if (thread == 0 && options_.progress) options_.progress(sweep, done, source.size());
          // The tables double at about the same time, so a spill must come while there is still room for that.
          const bool crowded = found.size() * width_ * sizeof(Word) * 4 > memory_.left();
          return options_.stop() || found.size() > sweep.limit || (on_disk_ && (crowded || milliseconds() >= due));
        });
        if (found.size() > sweep.limit) return {found.size(), tally.seeded, 0};
        if (on_disk_ && (cursor.count < source.size() || spilled.size() > 0 || options_.stop())) {
          drain(found, spilled, cursor.count < source.size());
          store_.state[kCursor] = {cursor, {0, 0, milliseconds() - began}};
          store_.keep(kSpilled, {});
        }
        if (options_.stop()) throw Stopped{};
      }
    }
    drain(found, spilled.size() > 0 ? spilled : target);
    // Spilled classes are made distinct in as many passes as the memory left requires.
    const std::uint64_t passes = spilled.size() * width_ * sizeof(Word) * 2 / (memory_.left() + kBatch) + 1;
    for (std::uint64_t pass = 0; pass < passes; ++pass) {
      ClassSet distinct(n_, parts_for(spilled.size() / passes), spilled.size() / passes, 3, &memory_);
      scan(spilled, [&](Keys keys) {
        std::vector<Word> share;
        for (auto key = keys.begin(); key != keys.end(); key += static_cast<int>(width_)) {
          if (scale(hash({key, width_}, 4), passes) == pass) std::copy_n(key, width_, std::back_inserter(share));
        }
        distinct.insert(share);
      });
      drain(distinct, target);
    }
    tally = {target.size(), tally.seeded, milliseconds() - began};
    store_.state.erase(kCursor), store_.state.erase(kSpilled);
    store_.keep(sweep.target, tally);
    store_.drop(kSpilled);
    return tally;
  }

 private:
  std::size_t parts_for(std::size_t keys) const { return std::min(keys / 1024 + 1, 16UL + 8UL * options_.threads); }

  // Runs work(0) on this thread and work(1), ... on others, and passes on the first failure of any.
  void in_parallel(std::uint64_t tasks, const std::function<void(int)>& work) {
    std::exception_ptr failure;
    const auto guarded = [&](const std::function<void()>& action) {
      try {
        action();
      } catch (...) {
        if (!failed_.exchange(true)) failure = std::current_exception();
      }
    };
    std::vector<std::jthread> threads;
    for (int i = 1; i < options_.threads && std::cmp_less(i, tasks); ++i) {
      guarded([&] { threads.emplace_back(guarded, [&work, i] { work(i); }); });
    }
    guarded([&] { work(0); });
    threads.clear();
    if (failed_.exchange(false)) std::rethrow_exception(failure);
  }

  // Deals out a pile in chunks from `start` on. Each thread's `work` calls `next` for keys and where they begin, and
  // may end early, but not within a chunk. At the pile's end, the checksum shows that each key was dealt exactly once.
  using Next = std::function<std::optional<std::uint64_t>(std::vector<Word>&)>;
  Mark deal(const Pile& pile, Mark start, std::uint64_t chunk, const std::function<void(int, const Next&)>& work) {
    std::atomic<std::uint64_t> position = start.count, sum = start.sum;
    const Next next = [&](std::vector<Word>& keys) -> std::optional<std::uint64_t> {
      const std::uint64_t first = position.fetch_add(chunk);
      if (failed_ || first >= pile.size()) return {};
      sum += pile.read(first, chunk, keys);
      return first;
    };
    if (start.count < pile.size()) in_parallel(pile.size() / chunk, [&](int thread) { work(thread, next); });
    pile.require_whole(position < pile.size() || sum == pile.mark().sum, "fails its checksum");
    return {std::min<std::uint64_t>(position, pile.size()), sum};
  }

  void scan(const Pile& pile, const std::function<void(Keys)>& work) {
    deal(pile, {}, kBatch, [&](int, const Next& next) {
      for (std::vector<Word> keys; next(keys); work(keys)) {
        if (options_.stop()) throw Stopped{};
      }
    });
  }

  // Applies a rule until the pile's end or a pause. All that stems from keys before the mark returned is in `found`.
  Mark apply(const Sweep::Rule& rule, const Pile& pile, Mark start, const ClassSet& layer, const Filter& filter,
             ClassSet& found, const std::function<bool(int, std::uint64_t)>& pause) {
    std::atomic<bool> paused = false;
    return deal(pile, start, n_ <= 20 ? 128 : 4, [&](int thread, const Next& next) {
      std::vector<Offer> offers;  // these wait while their conditions are fetched from memory
      std::vector<Word> keys, accepted;
      const auto settle = [&](std::size_t batch) {
        for (const auto& [key, needs, count] : offers) {
          const bool met = (count < 1 || layer.holds(needs[0].data())) && (count < 2 || layer.holds(needs[1].data()));
          if (met) accepted.insert(accepted.end(), key.begin(), key.begin() + width_);
        }
        offers.clear();
        if (accepted.size() >= batch * width_) found.insert(std::exchange(accepted, {}));
      };
      const auto take = [&](const Offer& offer) {
        if (offers.size() == 32) settle(kBatch);
        for (int i = 0; i < offer.condition_count; ++i) layer.prefetch(offer.conditions[i].data());
        offers.push_back(offer);
      };
      Worker worker{Counter(&memory_), filter, take};
      for (std::optional<std::uint64_t> first; !paused && (first = next(keys));) {
        for (std::size_t at = 0; at < keys.size(); at += width_) rule(poset_of(&keys[at], n_), worker);
        if (pause(thread, *first)) paused = true;
      }
      settle(0);
    });
  }

  void drain(ClassSet& set, Pile& pile, bool refill = false) {
    pile.make_room(set.size());
    std::atomic<std::size_t> next = 0;
    in_parallel(set.parts(), [&](int) {
      for (std::size_t part = next++; part < set.parts(); part = next++) pile.append(set.take(part, refill));
    });
  }

  int n_;
  std::size_t width_ = key_width(n_);
  Options options_;
  Memory memory_;
  Store store_;
  bool on_disk_ = !options_.work_dir.empty(), resumed_ = !store_.state.empty();
  std::atomic<bool> failed_ = false;
};

std::unique_ptr<Exchange> local_exchange(const format::File& file, const Options& options) {
  return std::make_unique<LocalExchange>(file.certificate, file.sha256, options);
}

}  // namespace sortcert::checker
