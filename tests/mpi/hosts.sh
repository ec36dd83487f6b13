#!/usr/bin/env bash
# Usage: hosts.sh BIN
#
# Proves and checks with each rank on a host of its own, over TCP. The hosts are network namespaces on one bridge, all
# inside a private namespace that has no way out and ends with this script.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin
self=$(readlink -f "$0")
readonly skipped=77 network=10.77.0 hosts=(11 12 13)

# In place of ssh: runs a command on the host with this address, under a name of its own.
if [[ $1 == --shell ]]; then
  host=host${2##*.}
  shift 2
  exec nsenter --net="/run/netns/$host" unshare --uts --ipc sh -c "hostname $host; $*"
fi

if [[ $1 != --inside ]]; then
  private=(unshare --net --mount)
  ((EUID == 0)) || private+=(--map-root-user)
  if ! "${private[@]}" sh -c 'mount -t tmpfs none /run && ip netns add trial && ip link add hub type bridge &&
      ip link add trial type veth'; then
    echo "skipped: this system grants no network namespaces with a bridge and veth, so there are no hosts to run on"
    exit "$skipped"
  fi
  exec "${private[@]}" "$self" --inside "$(readlink -f "$1")"
fi

PATH=$2:$PATH
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
mount -t tmpfs none /run

ip link set lo up
ip link add hub type bridge
ip address add "$network.1/24" dev hub
ip link set hub up
for host in "${hosts[@]}"; do
  ip netns add "host$host"
  ip link add "port$host" type veth peer name wire netns "host$host"
  ip link set "port$host" master hub up
  ip -n "host$host" address add "$network.$host/24" dev wire
  ip -n "host$host" link set wire up
  ip -n "host$host" link set lo up
  echo "$network.$host slots=1" >>hostfile
done

fail() {
  echo "$*" >&2
  exit 1
}

# The bytes that the bridge has had from this host.
bytes_from() { awk -F '[: ]+' -v port="port$1" '{ sub(/^ +/, "") } $1 == port { print $2 }' /proc/net/dev; }

# Each host must put on its wire at least the bytes that its rank says it has sent. The launcher's own are far fewer.
on_hosts() {
  local -r least_bytes=200000
  local before=() rank sent carried
  for rank in "${!hosts[@]}"; do before+=("$(bytes_from "${hosts[rank]}")"); done
  "$(dirname "$self")/../../scripts/sortcert-mpirun" --allow-run-as-root --timeout 120 --hostfile hostfile --bind-to none \
    --mca plm_rsh_agent "$self --shell" --mca plm_rsh_no_tree_spawn 1 --mca rtc ^hwloc --mca pml ob1 --mca btl self,tcp \
    --mca btl_tcp_if_include "$network.0/24" --mca oob_tcp_if_include "$network.0/24" --mca mpi_yield_when_idle 1 \
    -x SORTCERT_MPI_FIGURES=1 "$(command -v "$1")" "${@:2}" --threads 1 --quiet </dev/null 2>figures ||
    fail "$1 has failed: $(<figures)"
  for rank in "${!hosts[@]}"; do
    sent=$(sed -n "s/^c rank $rank of ${#hosts[@]}: sent \([0-9]*\) bytes.*/\1/p" figures)
    carried=$(($(bytes_from "${hosts[rank]}") - before[rank]))
    echo "$1, rank $rank: sent $sent bytes, and its wire carried $carried" >&2
    ((sent >= least_bytes && carried >= sent)) || fail "the ranks did not talk over their wires"
  done
}

prove=(prove 13 --band 0.9 --full-layers 5)
sortcert "${prove[@]}" --quiet -o plain.cert
on_hosts sortcert-mpi "${prove[@]}" --work-dir proving -o shared.cert
cmp plain.cert shared.cert

sizes() { grep -E '^(c layer|c obligations|s) '; }
sortcheck plain.cert --quiet | sizes >plain.log
on_hosts sortcheck-mpi shared.cert --work-dir checking | sizes >shared.log
diff plain.log shared.log
grep -x 's VERIFIED S(13) = 34' shared.log
