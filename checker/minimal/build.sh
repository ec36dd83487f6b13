#!/bin/sh
# Usage: build.sh FOLDER    Builds FOLDER/sortcheck-min without CMake. It honours CXX, CXXFLAGS and LDFLAGS.
# shellcheck disable=SC2046,SC2086  # Flags are meant to split into words.
set -eu
export LC_ALL=C
mkdir -p "$1"
out=$(cd "$1" && pwd)
cd "$(dirname "$0")"

digest=$(cat ./*.?pp plumbing/*.?pp ../../format/certificate.capnp | sha256sum | cut -c 1-64)
popcount=$(if [ "$(uname -m)" = x86_64 ]; then echo -mpopcnt; fi)
(cd ../../format && capnp compile -oc++:"$out" certificate.capnp)
${CXX:-c++} -std=c++20 -O2 -pthread $popcount ${CXXFLAGS:-} -DSOURCE_DIGEST="\"$digest\"" -I"$out" \
  key.cpp plumbing/*.cpp -o "$out/sortcheck-min" \
  ${LDFLAGS:-} -l:libnautyL1.a $(pkg-config --cflags --libs capnp libzstd libsodium)
