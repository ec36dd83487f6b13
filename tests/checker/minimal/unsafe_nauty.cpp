// Linked with --wrap=densenauty, this makes nauty look like a build without thread-local storage whenever UNSAFE_NAUTY
// is set: it shows all threads one workspace. It aborts if two of them are inside at once.
#define WORDSIZE 64
#define MAXN WORDSIZE
#include <nauty/nauty.h>
#include <sched.h>

#include <atomic>
#include <cstdlib>

extern "C" decltype(densenauty) __real_densenauty;

extern "C" void __wrap_densenauty(graph* rows, int* lab, int* ptn, int* orbits, optionblk* options, statsblk* stats,
                                  int m, int n, graph* canonical) {
  static const bool unsafe = std::getenv("UNSAFE_NAUTY") != nullptr;
  static std::atomic<bool> busy = false;
  static int workspace[MAXN];
  if (unsafe && busy.exchange(true)) std::abort();
  __real_densenauty(rows, lab, ptn, orbits, options, stats, m, n, canonical);
  if (!unsafe) return;
  if (options->userautomproc != nullptr) options->userautomproc(1, workspace, orbits, 1, 0, n);
  sched_yield();  // Gives another thread its chance, even on one processor.
  busy = false;
}
