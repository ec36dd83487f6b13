// What this program is. The build defines SOURCE_DIGEST, as docs/minimal-checker.md describes.
#pragma once

#include "nauty.hpp"
#include "report.hpp"

inline std::string version_line() {
#ifdef __clang__
  const std::string compiler =
      text("clang++ ", __clang_major__, ".", __clang_minor__, ".", __clang_patchlevel__);
#else
  const std::string compiler = text("g++ ", __VERSION__);
#endif
  return text("sortcheck-min 1.0.0, source ", SOURCE_DIGEST, ", compiler ", compiler, ", nauty ",
              nauty_version());
}
