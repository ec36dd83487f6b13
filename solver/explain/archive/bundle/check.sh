#!/bin/sh
# Builds the checker from the source beside this script and runs it on proof.cert. Arguments go to the checker.
# The exit status is the checker's, or 3 if a file of the bundle is damaged, or 4 if the checker cannot be built.
set -eu

bundle=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
build=${BUILD_DIR:-$bundle/build}

stop() {
  echo "check.sh: $2" >&2
  exit "$1"
}

(cd "$bundle" && sha256sum --check --quiet --strict SHA256SUMS) >&2 ||
  stop 3 "the bundle's files do not match SHA256SUMS"

# A bundle's files carry no time, so a build folder left by another bundle would look up to date.
{
  cmake --fresh -S "$bundle" -B "$build" -DSORTCERT_SOLVER=OFF -DSORTCERT_TESTS=OFF -DSORTCERT_INSTALL=OFF &&
    cmake --build "$build" --clean-first --target sortcheck --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
} >&2 || stop 4 "the checker could not be built; README.md lists the packages that it needs"

exec "$build/bin/sortcheck" "$bundle/proof.cert" "$@"
