#!/usr/bin/env bash
# Usage: check.sh SORTCHECK. Each folder here holds certificates of one format version, which must verify for ever.
# Never write one again: a new format version gets a new folder.
set -euo pipefail
sortcheck=$(readlink -f "$1")
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "$0")")/../../scripts/common.sh"
cd "$root/tests/compatibility"

for list in v*/frozen.tsv; do
  folder=$(dirname "$list")
  files=("$folder"/*.cert)
  ((${#files[@]} == $(wc -l <"$list"))) || fail 1 "$list does not list the certificates beside it"
  while IFS=$'\t' read -r name statement sha256; do
    said=$("$sortcheck" "$folder/$name" --quiet --threads 2) || fail 1 "$folder/$name is not verified"
    [[ $said == *"SHA-256 $sha256"* ]] || fail 1 "$folder/$name has changed"
    [[ $said == *$'\ns VERIFIED '"$statement" ]] || fail 1 "$folder/$name no longer gives $statement"
  done <"$list"
done
grep -qx '\*\.cert binary' "$root/.gitattributes" || fail 1 "git may convert the line ends of certificates"
