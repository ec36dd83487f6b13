// Asks the linked nauty about itself.
#include "nauty.hpp"

#include <future>

#include "../labelling.hpp"

namespace {

// Where nauty keeps its working permutation for the calling thread. It shows that place when it
// reports an automorphism, here of two vertices without an edge.
const int* nauty_workspace() {
  thread_local const int* workspace = nullptr;
  DEFAULTOPTIONS_GRAPH(options);
  options.userautomproc = [](int, int* permutation, int*, int, int, int) {
    workspace = permutation;
  };
  statsblk stats;
  std::array<graph, 2> rows{};
  std::array<int, 2> lab;
  std::array<int, 2> ptn;
  std::array<int, 2> orbits;
  densenauty(rows.data(), lab.data(), ptn.data(), orbits.data(), &options, &stats, kWordsInRow, 2,
             nullptr);
  return workspace;
}

}  // namespace

std::string nauty_version() {
  nauty_check(WORDSIZE, kWordsInRow, MAXN, NAUTYVERSIONID);  // Exits if the library is another.
  return NAUTYVERSION;
}

// The header cannot tell how the library was built. One that is safe gives each thread its own
// workspace; any other has a single one.
bool nauty_is_thread_safe() {
  const int* const here = nauty_workspace();
  return here != std::async(std::launch::async, nauty_workspace).get();
}
