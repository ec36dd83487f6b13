// Runs the exported function `sort` of sort.c, in C or C++, and fails unless it sorts stably and counts truly.
//
//   harness N          on each line of N keys from standard input
//   harness N COUNT    on COUNT seeded random orders
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "sort.c"

enum { kMaxItems = 64 };

// Three bytes, so that nothing may assume the size of a word.
struct Item {
  unsigned char key;
  unsigned char origin;
  unsigned char seal;
};

static int by_key(const void* a, const void* b, void* calls) {
  ++*(int*)calls;
  return ((const struct Item*)a)->key - ((const struct Item*)b)->key;
}

static void require(int holds, const char* what) {
  if (holds) return;
  fprintf(stderr, "%s\n", what);
  exit(1);
}

static int comparisons_for(const unsigned char* keys, int n) {
  struct Item items[kMaxItems];
  int calls = 0;
  for (int i = 0; i < n; ++i) {
    items[i].key = keys[i];
    items[i].origin = (unsigned char)i;
    items[i].seal = (unsigned char)(keys[i] + i);
  }
  const int counted = sort(items, sizeof *items, by_key, &calls);
  require(counted == calls, "the count is wrong");
  for (int i = 0; i < n; ++i) {
    const struct Item item = items[i];
    require(item.origin < n && item.key == keys[item.origin], "an item changed");
    require(item.seal == (unsigned char)(item.key + item.origin), "an item was torn");
    require(i == 0 || items[i - 1].key <= item.key, "not sorted");
    require(i == 0 || items[i - 1].key < item.key || items[i - 1].origin < item.origin, "not stable");
  }
  return calls;
}

static int read_keys(unsigned char* keys, int n) {
  for (int i = 0; i < n; ++i) {
    if (scanf("%hhu", &keys[i]) != 1) return 0;
  }
  return 1;
}

// Fisher and Yates's shuffle, with Knuth's linear congruential generator.
static int shuffle_keys(unsigned char* keys, int n) {
  static uint64_t state = 1;
  for (int i = 0; i < n; ++i) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    const int place = (int)((state >> 33) % (uint64_t)(i + 1));
    keys[i] = keys[place];
    keys[place] = (unsigned char)i;
  }
  return 1;
}

int main(int argc, char** argv) {
  const int n = atoi(argv[1]);
  const long wanted = argc > 2 ? atol(argv[2]) : 0;
  unsigned char keys[kMaxItems] = {0};
  long inputs = 0;
  int most = 0;
  while (wanted == 0 ? read_keys(keys, n) : inputs < wanted && shuffle_keys(keys, n)) {
    const int comparisons = comparisons_for(keys, n);
    if (comparisons > most) most = comparisons;
    ++inputs;
  }
  printf("%ld inputs, at most %d comparisons\n", inputs, most);
  return 0;
}
