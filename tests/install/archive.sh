#!/usr/bin/env bash
# Holds certificates/ to its sums, its logs and its table. This runs no checker, so it reaches the files that take hours.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"

# agrees FOLDER
agrees() (
  cd "$1" || exit
  [[ $(sha256sum -- *.cert) == "$(<SHA256SUMS)" ]] || fail 1 "SHA256SUMS is not that of the files"
  while read -r sum file; do
    log=logs/${file%.cert}.log bytes=$(wc -c <"$file")
    grep -qx "c certificate of $bytes bytes, SHA-256 $sum" "$log" || fail 1 "$log is not the log of $file"
    statement=$(sed -n '$s/^s VERIFIED //p' "$log")
    [[ -n $statement ]] || fail 1 "$log does not end with a verdict"
    grep -qF "| \`$file\` | $statement | $bytes |" <(tr -d , <README.md) || fail 1 "the table has no true row for $file"
  done <SHA256SUMS
  (($(grep -c '^| `' README.md) == $(wc -l <SHA256SUMS))) || fail 1 "the table has a row without a file"
)

agrees "$root/certificates"

# after SPOILING WORDS
after() {
  rm -rf spoiled
  cp -r "$root/certificates" spoiled
  (cd spoiled && eval "$1")
  local output
  if output=$(agrees spoiled 2>&1); then fail 1 "after '$1', the archive still agrees"; fi
  [[ $output == *"$2"* ]] || fail 1 "after '$1': $output"
}

after 'echo >>s05.cert' "SHA256SUMS is not"
after 'cp logs/s04.log logs/s05.log' "is not the log of s05.cert"
after 'sed -i /VERIFIED/d logs/s05.log' "does not end with a verdict"
after 'sed -i "s/S(5) = 7/S(5) = 8/" README.md' "no true row for s05.cert"
after 'rm s05.cert && sed -i /s05/d SHA256SUMS' "a row without a file"
