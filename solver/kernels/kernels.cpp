// Chooses a path at run time.
#include <array>
#include <cstdlib>
#include <string>

#include "format/error.hpp"
#include "solver/kernels/paths.hpp"

namespace sortcert {

Words Kernels::key_of(const Poset& poset) {
  hold(poset);
  Keys keys;
  forms(std::array<Move, 1>{}, Side::kSelf, keys);
  return keys.words;
}

std::string_view name(Path path) {
  constexpr std::array<std::string_view, 3> kNames{"portable", "avx2", "avx512"};
  return kNames.at(static_cast<std::size_t>(path));
}

std::vector<Path> runnable_paths() {
  std::vector<Path> paths{Path::kPortable};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2")) {
    paths.push_back(Path::kAvx2);
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi2")) {
      paths.push_back(Path::kAvx512);
    }
  }
#endif
  return paths;
}

Path chosen_path() {
  const std::vector<Path> paths = runnable_paths();
  const char* forced = std::getenv("SORTCERT_KERNELS");
  if (forced == nullptr || *forced == '\0') return paths.back();
  std::string choices;
  for (const Path path : paths) {
    if (name(path) == forced) return path;
    choices.append(choices.empty() ? "" : ", ").append(name(path));
  }
  throw Error(Status::kUsage, "SORTCERT_KERNELS must name a path that this processor runs: " + choices);
}

std::unique_ptr<Kernels> make_kernels(int elements, [[maybe_unused]] Path path, const Guard& guard) {
#ifdef __x86_64__
  if (path == Path::kAvx512) return make_avx512_kernels(elements, guard);
  if (path == Path::kAvx2) return make_avx2_kernels(elements, guard);
#endif
  return make_portable_kernels(elements, guard);
}

}  // namespace sortcert
