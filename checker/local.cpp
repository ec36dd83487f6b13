#include "checker/local.hpp"

#include <algorithm>
#include <thread>
#include <utility>

namespace sortcert::checker {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::size_t kScanChunk = 1024;

// Of the sweep under way: the classes spilled so far, some more than once, and how much of the source they stem from.
const std::string kSpilled = "spilled";
const std::string kCursor = "cursor";

std::size_t parts_for(std::uint64_t classes) { return std::clamp<std::uint64_t>(classes / 64, 1, 256); }

// What is not allocated through Memory: the program, the certificate, and each thread's stack and batches.
std::uint64_t fixed_bytes(const format::Certificate& c, std::uint64_t threads) {
  const std::size_t nodes =
      (c.refutation ? c.refutation->nodes.size() : 0) + (c.strategy ? c.strategy->nodes.size() : 0);
  return ((16 + threads) << 20) + nodes * sizeof(format::Node);
}

}  // namespace

LocalExchange::LocalExchange(const format::File& file, Options options)
    : n_(static_cast<int>(file.certificate.start.below.size())),
      width_(key_width(n_)),
      options_(std::move(options)),
      memory_(options_.memory, fixed_bytes(file.certificate, options_.threads)) {
  if (options_.threads < 1) throw format::Error(format::Status::kUsage, "a check needs at least one thread");
  if (options_.work_dir.empty()) return;
  directory_.emplace(options_.work_dir,
                     "sortcheck " SORTCHECK_VERSION ", nauty " + nauty_version() + ", " + file.sha256, state_);
  resumed_ = !state_.empty();
  for (const auto& [set, saved] : state_) {
    if (set == kCursor || saved.mark.count == 0) continue;
    scan(pile(set), nullptr, [&](Keys keys, auto) {
      const Key key = Coloured(poset_of(keys, n_)).key();
      if (!std::equal(key.begin(), key.begin() + width_, keys.begin())) {
        directory_->refuse("is damaged, or its keys are those of another build");
      }
    });
  }
}

Pile& LocalExchange::pile(const std::string& set) {
  const Mark mark = state_.contains(set) ? state_[set].mark : Mark{};
  return piles_.try_emplace(set, width_, &memory_, directory_ ? directory_->file(set) : "", mark).first->second;
}

void LocalExchange::save(const std::string& set, const Tally& tally) {
  pile(set).sync();
  state_[set] = {pile(set).mark(), tally};
  if (directory_) directory_->save(state_);
}

// The state that no longer names a file is saved before the file goes.
void LocalExchange::drop(const std::string& set) {
  if (state_.contains(set) && state_[set].mark.count != 0) {
    state_[set].mark = {};
    if (directory_) directory_->save(state_);
  }
  piles_.erase(set);
  if (directory_) std::remove(directory_->file(set).c_str());
}

void LocalExchange::finish() {
  if (directory_) directory_->clear();
}

// Runs work(0) on this thread and work(1), ... on others, and passes on a failure of any.
void LocalExchange::in_parallel(std::uint64_t tasks, const std::function<void(int)>& work) {
  std::exception_ptr failure;
  const auto guarded = [&](const auto& action) {
    try {
      action();
    } catch (...) {
      if (!failed_.exchange(true)) failure = std::current_exception();
    }
  };
  std::vector<std::jthread> threads;
  guarded([&] {
    for (int i = 1; i < options_.threads && std::cmp_less(i, tasks); ++i) {
      threads.emplace_back([&, i] { guarded([&] { work(i); }); });
    }
    work(0);
  });
  threads.clear();
  failed_ = false;
  if (failure) std::rethrow_exception(failure);
}

void LocalExchange::scan(const Pile& from, SharedSet* into,
                         const std::function<void(Keys, SharedSet::Inserter*)>& work) {
  Pile::Reader reader(from, kScanChunk);
  in_parallel(from.mark().count / kScanChunk, [&](int) {
    auto inserter = into != nullptr ? std::make_unique<SharedSet::Inserter>(*into) : nullptr;
    for (std::vector<Word> keys; !failed_ && reader.read(keys);) {
      if (stopping()) throw Stopped{};
      work(keys, inserter.get());
    }
    if (inserter) inserter->flush();
  });
  reader.mark();
}

// Applies the rule from `start` on, until the end or a pause. All before the mark returned has reached `found`.
Mark LocalExchange::apply(const Sweep::Rule& rule, const Pile& from, Mark start, const Layer& layer, SharedSet& found,
                          const std::function<bool(int, std::uint64_t)>& pause) {
  const std::uint64_t total = from.mark().count;
  Pile::Reader reader(from, std::min<std::uint64_t>(n_ <= 20 ? 256 : 8, total / 64 / options_.threads + 1), start);
  std::atomic<bool> paused = false;
  if (start.count == total) return reader.mark();
  in_parallel(n_ <= 20 ? total / 64 : total, [&](int thread) {
    SharedSet::Inserter inserter(found);
    std::vector<Offer> offers;
    const auto settle = [&] {
      for (const Offer& offer : offers) {
        const auto held = [&](const Key& key) { return layer.set.table_of(key.data()).holds(key.data()); };
        if (std::all_of(offer.conditions.begin(), offer.conditions.begin() + offer.condition_count, held)) {
          inserter.insert(offer.key.data());
        }
      }
      offers.clear();
    };
    Worker worker{Counter(&memory_), layer.filter, [&](const Offer& offer) {
                    if (offers.size() == 32) settle();
                    for (const Key& key : std::span(offer.conditions).first(offer.condition_count)) {
                      layer.set.table_of(key.data()).prefetch(key.data());
                    }
                    offers.push_back(offer);
                  }};
    for (std::vector<Word> keys; !failed_ && !paused && reader.read(keys);) {
      for (std::size_t at = 0; at < keys.size(); at += width_) rule(poset_of(Keys(keys).subspan(at), n_), worker);
      if (pause(thread, reader.position())) paused = true;
    }
    settle();
    inserter.flush();
  });
  return reader.mark();
}

void LocalExchange::drain(SharedSet& from, Pile& into) {
  into.reserve(from.size());
  std::atomic<std::size_t> next = 0;
  in_parallel(from.size() / kScanChunk, [&](int) {
    for (std::size_t part = next++; part < from.parts(); part = next++) into.append(from.take(part));
  });
}

// Copies each key once, in as many passes as the memory left requires.
void LocalExchange::merge(const Pile& from, Pile& into) {
  const std::uint64_t count = from.mark().count;
  const std::uint64_t passes =
      count * width_ * sizeof(Word) * 2 / std::max<std::uint64_t>(memory_.left(), 1U << 16) + 1;
  for (std::uint64_t pass = 0; pass < passes; ++pass) {
    SharedSet distinct(width_, parts_for(count / passes / 16), count / passes, 3, &memory_);
    scan(from, &distinct, [&](Keys keys, auto* inserter) {
      for (std::size_t at = 0; at < keys.size(); at += width_) {
        if (scale(hash(keys.subspan(at, width_), 4), passes) == pass) inserter->insert(&keys[at]);
      }
    });
    drain(distinct, into);
  }
}

Tally LocalExchange::sweep(const Sweep& sweep) {
  if (state_.contains(sweep.target)) return state_[sweep.target].tally;
  const auto began = Clock::now() - std::chrono::milliseconds(state_[kCursor].tally.milliseconds);
  const auto elapsed = [&] {
    return std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now() - began).count();
  };
  const Pile& source = pile(sweep.source);
  const std::uint64_t total = source.mark().count;
  SharedSet found(width_, parts_for(total), 0, 1, &memory_);
  Tally tally;
  {
    const std::uint64_t size = pile(sweep.layer).mark().count;
    Layer layer{SharedSet(width_, parts_for(size / 16), size, 2, &memory_), Filter(size, &memory_)};
    scan(pile(sweep.layer), &layer.set, [&](Keys keys, auto* inserter) {
      layer.filter.add(keys, n_);
      for (std::size_t at = 0; at < keys.size(); at += width_) inserter->insert(&keys[at]);
    });

    Pile seeds(width_, &memory_);
    seeds.reserve(sweep.seeds.size() / width_);
    seeds.append(sweep.seeds);
    apply(sweep.seed, seeds, {}, layer, found,
          [&](int, std::uint64_t) { return stopping() ? throw Stopped{} : false; });
    tally.seeded = found.size();

    for (Mark cursor = state_[kCursor].mark;;) {
      const auto due = Clock::now() + options_.save_every;
      cursor = apply(sweep.step, source, cursor, layer, found, [&](int thread, std::uint64_t done) {
        if (thread == 0 && options_.progress) options_.progress({sweep.target, done, total, memory_.used()});
        // The tables double at about the same time, so a spill must come while there is still room for that.
        const bool crowded = found.size() * width_ * sizeof(Word) * 4 > memory_.left();
        return stopping() || found.size() > sweep.limit || (directory_ && (crowded || Clock::now() >= due));
      });
      if (found.size() > sweep.limit) return {found.size(), tally.seeded, 0};
      if (cursor.count == total && pile(kSpilled).mark().count == 0) break;
      if (directory_) {
        drain(found, pile(kSpilled));
        state_[kCursor] = {cursor, {0, 0, static_cast<std::uint64_t>(elapsed())}};
        save(kSpilled, {});
      }
      if (stopping()) throw Stopped{};
      if (cursor.count == total) break;
    }
  }
  // Only one of the two has keys.
  drain(found, pile(sweep.target));
  merge(pile(kSpilled), pile(sweep.target));
  tally.size = pile(sweep.target).mark().count;
  tally.milliseconds = elapsed();
  state_.erase(kCursor);
  state_.erase(kSpilled);
  save(sweep.target, tally);
  drop(kSpilled);
  return tally;
}

}  // namespace sortcert::checker
