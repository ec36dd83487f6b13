#include "solver/strategy/method.hpp"

#include <algorithm>
#include <bit>

#include "solver/strategy/arithmetic.hpp"

namespace sortcert::strategy {
namespace {

// The greatest t with shorter * 2^t <= longer.
int stride_log(std::size_t shorter, std::size_t longer) {
  return static_cast<int>(std::bit_width(longer / shorter)) - 1;
}

Elements merged(Elements shorter, Elements longer, Oracle& oracle) {
  Elements falling;
  const auto take = [&](Elements& chain, std::size_t down_to) {
    for (; chain.size() > down_to; chain.pop_back()) falling.push_back(chain.back());
  };
  while (!shorter.empty() && !longer.empty()) {
    if (shorter.size() > longer.size()) std::swap(shorter, longer);
    const int top = static_cast<int>(longer.size());
    const int probe = top - (1 << stride_log(shorter.size(), longer.size()));
    const int element = shorter.back();
    if (oracle.less(element, longer[probe])) {
      take(longer, probe);
    } else {
      shorter.pop_back();
      insert(element, longer, probe + 1, top, oracle);
      take(longer, std::ranges::find(longer, element) - longer.begin());
    }
  }
  take(shorter, 0);
  take(longer, 0);
  return {falling.rbegin(), falling.rend()};
}

// Searches only the part of the chain that the start's own relations leave open.
void insert_within_known(int element, Elements& chain, Oracle& oracle) {
  int low = 0;
  int high = static_cast<int>(chain.size());
  if (comparable(oracle.start, element) != 0) {
    for (int i = 0; i < high; ++i) {
      if (oracle.start.less(chain[i], element)) low = i + 1;
      if (oracle.start.less(element, chain[i])) high = i;
    }
  }
  insert(element, chain, low, high, oracle);
}

}  // namespace

Elements named(const Elements& labels, const Elements& names) {
  Elements elements;
  for (const int label : labels) elements.push_back(names[label]);
  return elements;
}

Rule<WidePoset> rule_of(const WidePoset& start, Method method) {
  assert(method.size == start.size);
  return [start, method = std::move(method), names = elements_of(everything(start))](const WidePoset& poset) {
    Oracle oracle{.start = start, .poset = poset};
    method.sort(names, oracle);
    return oracle.open.value();
  };
}

void insert(int element, Elements& chain, int low, int high, Oracle& oracle) {
  while (low < high) {
    const int middle = (low + high) / 2;
    if (oracle.less(element, chain[middle])) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  chain.insert(chain.begin() + low, element);
}

Method known_chain(const Elements& labels) {
  return {.cost = 0,
          .size = static_cast<int>(labels.size()),
          .sort = [labels](const Elements& names, Oracle& /*oracle*/) { return named(labels, names); }};
}

Method in_series(std::vector<Method> parts) {
  Method whole;
  for (const Method& part : parts) {
    whole.cost += part.cost;
    whole.size += part.size;
  }
  whole.sort = [parts = std::move(parts)](const Elements& names, Oracle& oracle) {
    Elements chain;
    for (const Method& part : parts) {
      for (const int element : part.sort(names, oracle)) chain.push_back(element);
    }
    return chain;
  };
  return whole;
}

Method then_inserting(Method first, const WidePoset& poset, Set sorted, const Elements& order) {
  Method whole{.cost = first.cost, .size = first.size + static_cast<int>(order.size()), .sort = {}};
  for (const int label : order) {
    whole.cost += search_cost(1 + ones(sorted & ~comparable(poset, label)));
    sorted |= only(label);
  }
  whole.sort = [first = std::move(first), order](const Elements& names, Oracle& oracle) {
    Elements chain = first.sort(names, oracle);
    for (const int label : order) {
      if (oracle.open) {
        chain.push_back(names[label]);
      } else {
        insert_within_known(names[label], chain, oracle);
      }
    }
    return chain;
  };
  return whole;
}

Method merging(Method first, Method second) {
  const int shorter = std::min(first.size, second.size);
  const int longer = std::max(first.size, second.size);
  const int stride = stride_log(shorter, longer);
  Method whole{.cost = first.cost + second.cost + shorter * (1 + stride) + (longer >> stride) - 1,
               .size = shorter + longer,
               .sort = {}};
  whole.sort = [first = std::move(first), second = std::move(second)](const Elements& names, Oracle& oracle) {
    const Elements one = first.sort(names, oracle);
    return merged(one, second.sort(names, oracle), oracle);
  };
  return whole;
}

}  // namespace sortcert::strategy
