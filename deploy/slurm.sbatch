#!/usr/bin/env bash
# Solves one input: Redis and the coordinator on the first node, and a worker on each.
#
#   sbatch --nodes 4 --time 12:00:00 deploy/slurm.sbatch INPUT [flags of submit]
#
# centrecut must be on the PATH of every node, and redis-server on the first's. The result goes to $RUN/result.
# A requeued job goes on from its checkpoint. So does a new one with the old folder: RUN=centrecut-1234 sbatch ...
#
#SBATCH --job-name=centrecut
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --requeue
#SBATCH --no-kill
set -euo pipefail

run=${RUN:-centrecut-$SLURM_JOB_ID}
port=${CENTRECUT_PORT:-$((20000 + SLURM_JOB_ID % 10000))}
first=$(scontrol show hostnames "$SLURM_JOB_NODELIST" | sed -n 1p)
export CENTRECUT_COORDINATOR=$first:$port
CENTRECUT_TOKEN=${CENTRECUT_TOKEN:-$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')}
export CENTRECUT_TOKEN

mkdir -p "$run"
(umask 077 && echo "$CENTRECUT_TOKEN" >"$run/token")
echo "To watch: centrecut jobs --coordinator $CENTRECUT_COORDINATOR --token-file $run/token"

started=()
stop() {
  kill "${started[@]}" 2>/dev/null || true
  wait
}
trap stop EXIT
trap 'exit 4' TERM INT

centrecut cluster --workers 0 --listen "${CENTRECUT_BIND:-0.0.0.0}:$port" --data "$run/data" 2>>"$run/coordinator.log" &
started+=($!)
until centrecut health >/dev/null 2>&1; do
  kill -0 "${started[0]}" 2>/dev/null || { tail -n 5 "$run/coordinator.log" >&2 && exit 1; }
  sleep 1
done

# Each worker gets its node's cores. The run outlives any of them.
srun --export=ALL --ntasks-per-node=1 --whole --cpu-bind=none --no-kill --kill-on-bad-exit=0 --wait=0 \
  centrecut worker --log-format text 2>>"$run/workers.log" &
started+=($!)

[ -s "$run/job-id" ] || centrecut submit "$@" --detach >"$run/job-id"
centrecut result "$(cat "$run/job-id")" --out "$run/result" &
started+=($!)
wait $!
