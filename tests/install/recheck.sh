#!/usr/bin/env bash
# Usage: recheck.sh BUILD. Runs scripts/recheck on a small archive, whole and spoiled in each way that it must notice.
bin=$(readlink -f "$1")/bin
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"

mkdir -p whole/logs
cp -r "$root/scripts" .
for n in 3 5; do
  "$bin/sortcert" prove $n --quiet -o whole/s0$n.cert
  "$bin/sortcheck" whole/s0$n.cert --quiet >whole/logs/s0$n.log
done
"$bin/sortcert" prove 12 --comparisons 28 --both-bounds --quiet # bounds that do not meet
"$bin/sortcheck" s12.cert --quiet >s12.log
sums() { sha256sum -- *.cert >SHA256SUMS; }
(cd whole && sums)

# after SPOILING N STATUS WORDS
after() {
  rm -rf certificates
  cp -r whole certificates
  (cd certificates && eval "$1")
  local output status=0
  output=$(SORTCHECK=$bin/sortcheck scripts/recheck "$2" --quiet 2>&1) || status=$?
  [[ $status == "$3" && $output == *"$4"* ]] || fail 1 "after '$1': status $status and: $output"
}

after true 5 0 "Rechecked 2 "
after 'rm s05.cert' 4 0 "Rechecked 1 "
after true 2 3 "nothing up to S(2)"
after true five 2 "Usage"
if SORTCHECK=$bin/sortcheck scripts/recheck 5 --checker slow 2>refusal; then fail 1 "an unknown checker is taken"; fi
grep -q "fast, minimal or coq" refusal || fail 1 "an unknown checker: $(<refusal)"
SORTCHECK=$bin/sortcheck-min scripts/recheck 5 --checker minimal | grep -q "Rechecked 2 " || fail 1 "--checker minimal"
after 'rm SHA256SUMS' 5 3 "SHA256SUMS is missing"
after 'rm s05.cert' 5 3 "s05.cert is in SHA256SUMS, but is missing"
after 'cp s03.cert s04.cert' 5 3 "s04.cert is not in SHA256SUMS"
after 'echo >>s05.cert' 5 3 "s05.cert does not match SHA256SUMS"
after 'echo >>s05.cert && sums' 5 3 "s05.cert did not pass the checker"
after 'cp s03.cert s05.cert && sums' 5 1 "s05.cert does not state what"
after 'cp s03.cert s05.cert && cp logs/s03.log logs/s05.log && sums' 5 3 "has no verdict on S(5)"
after 'sed "s/S(3) = 3/S(5) = 7/" logs/s03.log >logs/s05.log' 5 3 "logs/s05.log is the log of another file"
after 'cp ../s12.cert . && cp ../s12.log logs && sums' 12 0 "29 <= S(12) <= 30"

# scripts/log-check keeps every part of a check, and repeats none that it has finished.
mkdir fresh tools
cp whole/s05.cert fresh
cat >tools/sortcheck-min <<EOF
#!/bin/sh
[ "\$1" = --version ] || [ ! -e stop ] || { echo c first part; exit 4; }
exec '$bin/sortcheck-min' "\$@"
EOF
chmod +x tools/sortcheck-min
touch stop
if scripts/log-check tools/sortcheck-min work fresh/s05.cert; then fail 1 "a stopped check passes"; fi
[[ ! -e fresh/logs ]] || fail 1 "an unfinished log is archived"
rm stop
for _ in 1 2; do same "s VERIFIED S(5) = 7" "$(scripts/log-check tools/sortcheck-min work fresh/s05.cert)"; done
same $'c first part\ns VERIFIED S(5) = 7' "$(grep -E '^(c first|s )' fresh/logs/minimal/s05.log)"
