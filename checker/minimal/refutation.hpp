// The check of a refutation: the scope and tree rules, then the layers from level 0 up, then the
// obligations from level C down. Each finished set goes into the store, and is read from there. A
// set that is there from an earlier run passed its rules then, and is not derived again.
#pragma once

#include "obligations.hpp"
#include "plumbing/store.hpp"

class RefutationCheck {
 public:
  RefutationCheck(const Poset& start, const Refutation& refutation, Store& store, Threads threads)
      : start_(start), refutation_(refutation), store_(store), threads_(threads) {}

  void run() {
    const int budget = refutation_.budget;
    check_scopes(refutation_.layers);
    std::vector<Keys> given = read_lemmas(start_, refutation_);
    given[budget] = {key_of(start_)};

    for (int r = 0; has_layer(r); ++r) {
      if (!store_.resume(kLayer, r)) {
        store_.put(kLayer, r, derive_layer(refutation_.layers, r, *layer_list(r - 1), threads_));
      }
      say("c layer ", r, " ", layer_list(r)->size());
    }
    for (int r = budget; r >= 0; --r) {
      if (!store_.resume(kObligations, r)) {
        store_.put(kObligations, r, derive_obligations(r, given[r]));
      }
      store_.free_memory(kLayer, r + 1);
      store_.free_memory(kObligations, r + 1);
      say("c obligations ", r, " ", store_.get(kObligations, r)->size());
    }
  }

 private:
  static constexpr const char* kLayer = "layer";
  static constexpr const char* kObligations = "obligations";

  bool has_layer(int r) const { return 0 <= r && r < std::ssize(refutation_.layers); }

  std::shared_ptr<const ClassList> layer_list(int r) const {
    return has_layer(r) ? store_.get(kLayer, r) : std::make_shared<ClassList>(start_.n);
  }

  Layer layer(int r) const {
    return {.claim = has_layer(r) ? std::optional(refutation_.layers[r]) : std::nullopt,
            .members = ClassTable(*layer_list(r))};
  }

  ClassList derive_obligations(int r, const Keys& given) const {
    const auto parents = r < refutation_.budget ? store_.get(kObligations, r + 1)
                                                : std::make_shared<ClassList>(start_.n);
    const Layer upper = layer(r + 1);
    const Layer lower = layer(r);
    Obligations obligations(start_.n, r, refutation_.most_obligations[r], lower, given,
                            parents->size());
    threads_.for_each(parents->size(),
                      [&](std::size_t i) { obligations.expand(parents->poset(i), upper); });
    return obligations.list();
  }

  const Poset& start_;
  const Refutation& refutation_;
  Store& store_;
  Threads threads_;
};
