#!/usr/bin/env bash
# sudo bench/latency.sh INPUT [flags of submit]: what a distant worker costs.
# The coordinator and two workers run in network namespaces of their own, joined by a link with no delay and then with
# $DELAY ms (50) in each direction. Needs a build, and Debian's iproute2, vde-switch, vde-wirefilter and redis-server.
set -euo pipefail

centrecut=(node "$(dirname "$(realpath "$0")")/../bin/centrecut.js")
near=centrecut-near-$$ far=centrecut-far-$$ wire=centrecut-wire-$$
folder=$(mktemp -d)
export CENTRECUT_COORDINATOR=192.0.2.1:50051 CENTRECUT_TOKEN=$RANDOM$RANDOM$RANDOM

take_down() {
  for space in "$near" "$far" "$wire"; do
    { ip netns pids "$space" | xargs -r kill -9 && ip netns delete "$space"; } 2>/dev/null || true
  done
}
trap 'take_down; rm -rf "$folder"' EXIT

start() {
  ip netns exec "$1" setsid -f "${@:2}" </dev/null >>"$folder/log" 2>&1
}

await() {
  for _ in $(seq 300); do
    "$@" >/dev/null 2>&1 && return
    sleep 0.2
  done
  echo "Gave up on: $*" >&2 && tail "$folder/log" >&2 && exit 1
}

# A namespace reaches the wire through a bridge with one of the two taps.
attach() {
  local space=$1 tap=$2 address=$3
  ip -n "$wire" tuntap add "$tap" mode tap
  ip -n "$wire" link add "to-$tap" type veth peer name eth0 netns "$space"
  ip -n "$wire" link add "bridge-$tap" up type bridge
  for link in "$tap" "to-$tap"; do ip -n "$wire" link set "$link" master "bridge-$tap" up; done
  ip -n "$space" address add "$address/24" dev eth0
  for link in lo eth0; do ip -n "$space" link set "$link" up; done
}

# Not netem, which some kernels lack.
connect() {
  for space in "$near" "$far" "$wire"; do ip netns add "$space"; done
  attach "$near" tap0 192.0.2.1
  attach "$far" tap1 192.0.2.2
  start "$wire" vde_switch --daemon --hub --tap tap0 --sock "$folder/switch-$1"
  await test -S "$folder/switch-$1/ctl"
  start "$wire" sh -c "sleep infinity | wirefilter -v $folder/switch-$1:tap://tap1 -d $1"
  await ip netns exec "$far" ping -c 1 -W 1 192.0.2.1
}

both_workers_joined() {
  [ "$(ip netns exec "$near" "${centrecut[@]}" workers --json | grep -c '"name"')" = 2 ]
}

for delay in 0 "${DELAY:-50}"; do
  connect "$delay"
  trip=$(ip netns exec "$far" ping -c 5 -i 0.2 -q 192.0.2.1 | awk -F/ 'END { print $5 }')
  start "$near" "${centrecut[@]}" cluster --workers 0 --listen "$CENTRECUT_COORDINATOR" --data "$folder/data-$delay"
  for _ in 1 2; do start "$far" "${centrecut[@]}" worker --threads 1; done
  await both_workers_joined
  ip netns exec "$near" "${centrecut[@]}" submit "$@" --json --out "$folder/out" 2>>"$folder/log" >"$folder/result.json"
  ip netns exec "$near" "${centrecut[@]}" workers --json >"$folder/workers.json"
  # The time in which a thread had nothing to solve depends far less on the machine's load than the total does.
  # shellcheck disable=SC2016
  node -e '
    const [folder, trip] = process.argv.slice(1);
    const { status, objective, iterations, seconds } = require(`${folder}/result.json`);
    const solving = require(`${folder}/workers.json`).reduce((sum, worker) => sum + worker.busySeconds / 2, 0);
    const each = (total) => Math.round((1000 * total) / iterations);
    console.log(`Round trip ${trip} ms: ${status}, ${objective}, in ${iterations} iterations and ${seconds.total.toFixed(1)} s.`,
      `An iteration waits ${each(seconds.blocks)} ms for blocks, of which a thread is idle for ${each(seconds.blocks - solving)}.`);
  ' "$folder" "$trip"
  take_down
done
