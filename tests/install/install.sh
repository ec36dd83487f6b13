#!/usr/bin/env bash
# Usage: install.sh BUILD. Installs that build, moves the installation, and uses its programs and its library.
build=$(readlink -f "$1")
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"

DESTDIR='' cmake --install "$build" --prefix "$scratch/first"
mv first prefix
if grep -rF -e "$root/" -e "$build/" --include='*.cmake' prefix; then fail 1 "the installation needs the checkout"; fi
try_programs "$scratch/prefix"
try_example prefix/share/doc/sortcert/examples -DCMAKE_PREFIX_PATH="$scratch/prefix"
