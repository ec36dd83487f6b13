#!/usr/bin/env bash
# Usage: outside.sh [package] [fetch]. Builds the last commit afresh: as a Debian package, and through FetchContent.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"

commit=$(git -C "$root" rev-parse HEAD)
(($#)) || set -- package fetch
for way; do
  case $way in
    package)
      git clone --quiet "file://$root" clone
      # To save time, each target's files are read as one unit, and optimized less. The workflow keeps these settings.
      (cd clone && cmake --preset package -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 \
        -DCMAKE_CXX_FLAGS_RELEASE='-O1 -DNDEBUG')
      (cd clone && CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)} cmake --workflow --preset package)
      mv clone/build-package/sortcert_*.deb sortcert.deb
      rm -rf clone
      [[ $(dpkg-deb --field sortcert.deb Depends) == *libcapnp* ]] || fail 1 "the package names no dependencies"
      dpkg-deb --extract sortcert.deb unpacked
      try_programs "$scratch/unpacked/usr"
      try_example unpacked/usr/share/doc/sortcert/examples -DCMAKE_PREFIX_PATH="$scratch/unpacked/usr"
      ;;
    fetch)
      # With no build type, and so unoptimized, as many projects would take it.
      try_example "$root/examples" -DSORTCERT_GIT_URL="file://$root" -DSORTCERT_GIT_TAG="$commit" -DCMAKE_BUILD_TYPE=
      ;;
    *) fail 2 "'$way' is neither package nor fetch" ;;
  esac
  say "$way: passed"
done
