# shellcheck shell=bash
# Moves to an empty folder outside the checkout, and defines what a user would try there.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../../scripts/common.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit

# same EXPECTED ACTUAL
same() { [[ $1 == "$2" ]] || fail 1 "expected '$1', got '$2'"; }

# completions PREFIX PROGRAM WORD...
completions() (
  # shellcheck source=/dev/null
  source "$1/share/bash-completion/completions/$2"
  COMP_WORDS=("${@:2}") COMP_CWORD=$(($# - 2))
  "_$2" "$2" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
  echo "[${COMPREPLY[*]}]"
)

# try_programs PREFIX
try_programs() {
  same "s RESULT S(12) = 30" "$("$1/bin/sortcert" prove 12 --quiet | tail -n 1)"
  same "s VERIFIED S(12) = 30" "$("$1/bin/sortcheck" s12.cert --quiet | tail -n 1)"
  same "[prove]" "$(completions "$1" sortcert pro)"
  same "[--expect]" "$(completions "$1" sortcheck --ex)"
  same "[s12.cert]" "$(completions "$1" sortcheck s1)"
  same "[]" "$(completions "$1" sortcheck --threads s1)"
  for program in sortcert sortcheck; do
    zgrep -qF 'work\-dir' "$1/share/man/man1/$program".1* || fail 1 "the man page of $program lacks --work-dir"
  done
}

# try_example SOURCE [CMAKE OPTION...]
try_example() {
  rm -rf example
  cmake -S "$1" -B example "${@:2}"
  cmake --build example --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
  same $'S(12) = 30\nmerging 3 with 3 takes 5 comparisons' "$(example/prove_and_check)"
}
