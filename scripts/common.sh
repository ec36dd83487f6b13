# shellcheck shell=bash disable=SC2034  # the scripts that source this file use its variables
# What the scripts share: the Debian packages for each job, and the build.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

minimal_packages=(g++ make cmake pkg-config capnproto libcapnp-dev libzstd-dev libnauty2-dev libsodium-dev)
checker_packages=("${minimal_packages[@]}" libcli11-dev libfmt-dev libboost-dev nlohmann-json3-dev)
coq_packages=(coq libcoq-core-ocaml-dev ocaml)
solver_packages=("${checker_packages[@]}" libboost-graph-dev libicu-dev libcsv-dev libarchive-dev libgraphviz-dev)
# A plain `cmake --build build` takes in the tests and the man pages.
build_packages=("${solver_packages[@]}" doctest-dev help2man python3)
quick_test_packages=("${build_packages[@]}" nauty zstd xz-utils bzip2 graphviz git)
test_packages=("${quick_test_packages[@]}" "${coq_packages[@]}" chromium libopenmpi-dev openmpi-bin iproute2 file dpkg-dev
  flake8 mypy)

say() { printf '%s: %s\n' "$0" "$*" >&2; }

fail() {
  say "$2"
  exit "$1"
}

install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    say "this is no Debian system; going on in the hope that it has the like of: $*"
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail 3 "there is no sudo here; as root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  say "installing missing Debian packages${as_root[*]:+ with sudo}: ${missing[*]}"
  # One unreachable source need not stop us: the install fails if it matters.
  "${as_root[@]}" apt-get update -qq >&2 </dev/null || say "apt-get update failed; trying the package lists at hand"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" \
    >&2 </dev/null || fail 3 "could not install: ${missing[*]}"
}

# configure FOLDER [CMAKE OPTION...]
configure() { cmake -S "$root" -B "$root/$1" --log-level=WARNING "${@:2}" >&2; }

# compile FOLDER TARGET...
compile() {
  cmake --build "$root/$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "${@:2}" >&2
}

# log_folder PROGRAM: where the archive keeps that checker's logs.
log_folder() {
  case $1 in
    sortcheck) echo logs ;;
    sortcheck-min) echo logs/minimal ;;
    sortcheck-coq) echo logs/coq ;;
    *) fail 2 "$1 is none of sortcheck, sortcheck-min and sortcheck-coq" ;;
  esac
}

# Prints the comment at the head of the calling script.
usage() { sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"; }
