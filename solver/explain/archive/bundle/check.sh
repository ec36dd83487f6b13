#!/bin/sh
# Tests the checksums, builds the minimal checker from the files that they list, and runs it on each certificate.
# shellcheck disable=SC2015  # In each A && B || stop, a failure of either is meant to stop.
set -eu

usage() {
  cat <<'END'
Usage: sh check.sh [OPTION...]

  --expect STATEMENT, --only upper|lower, --threads T, --work-dir DIR, --quiet, --version
                     go to the checker: see docs/checkers.md
  --proof FILE       check this certificate alone, by its path in the bundle
  --json             print one JSON object for each certificate, in place of its log
  --memory SIZE, --save-every SECONDS
                     have no effect: this checker has no memory budget, and saves each finished set

It builds in build/, or in $BUILD_DIR, with $CXX, $CXXFLAGS and $LDFLAGS. The exit status is 0 if every
proof holds, and otherwise the checker's; or 3 if a file is damaged, or 4 if the checker cannot be built.
END
}

stop() {
  echo "check.sh: $2" >&2
  exit "$1"
}

# The paths in SHA256SUMS that match a pattern. No other file is ever compiled or checked.
listed() {
  sed -n "s|^[0-9a-f]\{64\}  \($1\)\$|\1|p" "$bundle/SHA256SUMS"
}

# Runs a command so that a signal to this script ends it too.
attend() {
  "$@" &
  child=$!
  ended=0
  wait "$child" || ended=$?
  child=
  return "$ended"
}

die_of() {
  [ -z "$child" ] || kill "$child" || true
  rm -rf "$scratch"
  trap - "$1"
  kill -s "$1" $$
}

# What the checker was built from, and where. A program that came with the bundle has another host or inode.
stamp() {
  echo "${CXX:-} ${CXXFLAGS:-} ${LDFLAGS:-}"
  uname -n
  # shellcheck disable=SC2086  # The paths hold no spaces.
  (cd "$bundle" && sha256sum $sources) && (cd "$build" && ls -i sortcheck-min && sha256sum sortcheck-min)
}

is_built() {
  [ -x "$checker" ] && [ -f "$checker.stamp" ] && [ "$(stamp)" = "$(cat "$checker.stamp")" ]
}

build_checker() {
  mkdir -p "$build" && [ -w "$build" ] || stop 4 "cannot write to the build folder; name another in BUILD_DIR"
  echo "check.sh: building the checker" >&2
  for path in $sources; do
    mkdir -p "$scratch/${path%/*}" && cp "$bundle/$path" "$scratch/$path" || stop 4 "cannot copy the checker's source"
  done
  attend sh "$scratch/checker/minimal/build.sh" "$scratch/built" >&2 ||
    stop 4 "the checker could not be built; README.md lists the packages that it needs"
  mv "$scratch/built/sortcheck-min" "$checker.$$" && mv "$checker.$$" "$checker" && rm -f "$checker.stamp" &&
    stamp >"$checker.stamp" || stop 4 "cannot write to the build folder"
}

# check PROOF [OPTION...]. Each of several certificates has its own folder in the work directory.
check() {
  proof=$1
  shift
  if [ -n "$work_dir" ] && [ "$proof" != proof.cert ]; then
    mkdir -p -- "$work_dir" || stop 4 "cannot create the work directory"
    set -- "$@" --work-dir "$work_dir/${proof##*/}.work"
  elif [ -n "$work_dir" ]; then
    set -- "$@" --work-dir "$work_dir"
  fi
  set -- "$checker" "$bundle/$proof" "$@"
  if $json; then
    status=0
    attend "$@" >"$scratch/log" || status=$?
    LC_ALL=C awk -v status="$status" -f "$bundle/json.awk" <"$scratch/log" || stop 4 "cannot write the JSON object"
    [ "$status" = 0 ] || exit "$status"
  elif [ "$proof" = "$proofs" ]; then
    rm -rf "$scratch"
    exec "$@"
  else
    attend "$@" || stop $? "$proof did not pass"
  fi
}

# Takes this script's own options out of the arguments, and leaves the checker's.
json=false expects=false version=false chosen='' work_dir=''
left=$#
while [ "$left" -gt 0 ]; do
  word=$1
  shift
  left=$((left - 1))
  case $word in
    --proof | --work-dir | --memory | --save-every)
      [ "$left" -gt 0 ] || stop 2 "$word needs a value"
      word=$word=$1
      shift
      left=$((left - 1))
      ;;
    --expect | --expect=*) expects=true ;;
  esac
  case $word in
    -h | --help) usage && exit ;;
    --version) version=true ;;
    --json) json=true ;;
    --proof=?*) chosen=${word#*=} ;;
    --work-dir=?*) work_dir=${word#*=} ;;
    --memory=[0-9]*) echo "check.sh: --memory has no effect: this checker takes the memory that it needs" >&2 ;;
    --save-every=[0-9]*) ;;
    --proof=* | --work-dir=* | --memory=* | --save-every=*) stop 2 "${word%%=*} cannot take that value; see --help" ;;
    *) set -- "$@" "$word" ;;
  esac
done

for tool in sha256sum sed awk cat cp dirname grep ls mkdir mktemp mv rm uname; do
  command -v "$tool" >/dev/null || stop 4 "the program $tool is needed, and is not installed"
done
bundle=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
build=${BUILD_DIR:-$bundle/build}
case $build in /*) ;; *) build=$PWD/$build ;; esac
checker=$build/sortcheck-min

if ! results=$(cd "$bundle" && LC_ALL=C sha256sum -c SHA256SUMS); then
  printf '%s\n' "$results" | sed '/: OK$/d' >&2
  stop 3 "the bundle's files do not match SHA256SUMS"
fi
sources=$(listed 'checker/minimal/[[:alnum:]_./-]*' && listed 'format/certificate\.capnp')
proofs=$(listed 'proof\.cert' && listed 'proofs/[[:alnum:]_-]*\.cert')
[ -n "$sources" ] && [ -n "$proofs" ] || stop 3 "SHA256SUMS lists no checker or no certificate"
if [ -n "$chosen" ]; then
  proofs=$(echo "$proofs" | grep -Fx -e "${chosen#./}") || stop 2 "--proof takes a certificate's path in SHA256SUMS"
fi
if $expects && [ "$(echo "$proofs" | grep -c .)" -gt 1 ]; then
  stop 2 "the bundle has several certificates: say with --proof which one --expect is about"
fi

scratch=$(mktemp -d) || stop 4 "cannot create a temporary folder"
child=
trap 'rm -rf "$scratch"' EXIT
trap 'die_of HUP' HUP
trap 'die_of INT' INT
trap 'die_of TERM' TERM

is_built || build_checker
if $version; then
  "$checker" --version
  exit
fi
for each in $proofs; do
  check "$each" "$@"
done
