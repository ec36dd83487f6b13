#!/usr/bin/env bash
# Holds certificates/ to its sums, its logs and its table. This runs no checker, so it reaches the files that take hours.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"

"$root/scripts/results" --check

# after SPOILING WORDS
after() {
  rm -rf spoiled
  cp -r "$root/certificates" spoiled
  (cd spoiled && eval "$1")
  local output
  if output=$("$root/scripts/results" --check spoiled 2>&1); then fail 1 "after '$1', the archive still agrees"; fi
  [[ $output == *"$2"* ]] || fail 1 "after '$1': $output"
}

after 'echo >>s05.cert' "is not the log of s05.cert"
after 'sed -i /s05/d SHA256SUMS' "SHA256SUMS is out of date"
after 'cp logs/s04.log logs/s05.log' "is not the log of s05.cert"
after 'sed -i /VERIFIED/d logs/s05.log' "does not end with a verdict"
after 'rm logs/s05.log' "s05.log is missing"
after 'rm s05.cert' "s05.log has no certificate"
after 'sed -i "s/S(5) = 7/S(5) = 8/" README.md' "README.md is out of date"
after 'cp logs/s05.log logs/minimal' "is not a log of sortcheck-min"
after 'sed -i "s/S(5) = 7/S(5) <= 6/" logs/minimal/s05.log' "states S(5) <= 6, and not S(5) = 7"
after 'sed -i "s/^c layer 0 1$/c layer 0 2/" logs/minimal/s13.log' "gives layer 0 the size"
after 'sed -i "2a c resumed:" logs/minimal/s05.log' "lacks the first part"
after 'sed -i "1s/, source [0-9a-f]*//" logs/s05.log' "does not give its checker's source and cost"
after 'sed -i "/^c used/d" logs/s05.log' "does not give its checker's source and cost"
