#!/usr/bin/env bash
# Solves one input: Redis and the coordinator on the first node, and a worker on each.
#
#   sbatch --nodes 4 --time 12:00:00 deploy/slurm.sbatch INPUT [flags of submit]
#
# centrecut must be on the PATH of every node, and redis-server on the first's. The result goes to $RUN/result.
# Three minutes before the wall-time limit, or once no worker is left, the solve stops and writes its best plan.
# A requeued job goes on from its checkpoint. So does a new one with the old folder: RUN=centrecut-1234 sbatch ...
# That takes the new flags, such as a tighter --gap, and refuses an input that has changed.
#
#SBATCH --job-name=centrecut
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --requeue
#SBATCH --no-kill
#SBATCH --signal=B:USR1@180
#SBATCH --open-mode=append
set -euo pipefail

run=${RUN:-centrecut-$SLURM_JOB_ID}
port=${CENTRECUT_PORT:-$((20000 + SLURM_JOB_ID % 10000))}
first=$(scontrol show hostnames "$SLURM_JOB_NODELIST" | sed -n 1p)
# A node's name in Slurm need not be one that the network knows.
address=$(scontrol show node "$first" | sed -n 's/.*NodeAddr=\([^ ]*\).*/\1/p')
export CENTRECUT_COORDINATOR=${address:-$first}:$port
CENTRECUT_TOKEN=${CENTRECUT_TOKEN:-$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')}
export CENTRECUT_TOKEN

# How many seconds the nodes may stand idle while no worker is connected.
patience=${CENTRECUT_WORKER_WAIT:-300}

mkdir -p "$run"
owner=$(cat "$run/slurm-job" 2>/dev/null || true)
if [ -n "$owner" ] && [ "$owner" != "$SLURM_JOB_ID" ] && [ -n "$(squeue -h -t RUNNING -j "$owner" 2>/dev/null)" ]; then
  echo "Slurm job $owner is still using $run. Wait for it, or give another RUN." >&2
  exit 2
fi
echo "$SLURM_JOB_ID" >"$run/slurm-job"
(umask 077 && echo "$CENTRECUT_TOKEN" >"$run/token")
echo "To watch: centrecut jobs --coordinator $CENTRECUT_COORDINATOR --token-file $run/token"

started=()
# shellcheck disable=SC2317
stop() {
  kill "${started[@]}" 2>/dev/null || true
  wait
}
trap stop EXIT
trap 'exit 4' TERM INT
late=
trap 'late=1' USR1
alive() { kill -0 "$1" 2>/dev/null; }

# The coordinator's checkpoint is the newest, since a job that was killed has written no result folder.
earlier=$(cat "$run/job-id" 2>/dev/null || true)
if [ -n "$earlier" ] && [ -s "$run/data/jobs/$earlier/checkpoint" ]; then
  mkdir -p "$run/result"
  cp "$run/data/jobs/$earlier/checkpoint" "$run/checkpoint.tmp"
  mv "$run/checkpoint.tmp" "$run/result/checkpoint.bin"
fi

centrecut cluster --workers 0 --listen "${CENTRECUT_BIND:-0.0.0.0}:$port" --data "$run/data" 2>>"$run/coordinator.log" &
coordinator=$!
started+=("$coordinator")
lost_coordinator() {
  echo "The coordinator has ended. The last lines of $run/coordinator.log:" >&2
  tail -n 5 "$run/coordinator.log" >&2
  exit 1
}
until centrecut health >/dev/null 2>&1; do
  alive "$coordinator" || lost_coordinator
  sleep 1
done

# The earlier job has its own input and flags. This one takes over its checkpoint, if that is of the same problem.
[ -z "$earlier" ] || centrecut cancel "$earlier" >/dev/null 2>&1 || true
resume=()
[ ! -s "$run/result/checkpoint.bin" ] || resume=(--resume)

# Each worker gets its node's cores, and three tries. The run outlives any of them.
# shellcheck disable=SC2016
srun --export=ALL --ntasks-per-node=1 --whole --cpu-bind=none --no-kill --kill-on-bad-exit=0 --wait=0 \
  sh -c '"$@" || "$@" || "$@"' worker centrecut worker --log-format text 2>>"$run/workers.log" &
workers=$!
started+=("$workers")

id=$(centrecut submit "$@" --detach --out "$run/result" ${resume[@]+"${resume[@]}"}) || {
  status=$?
  [ ${#resume[@]} = 0 ] || echo "$run holds an earlier run. To start afresh, leave RUN out or name a new folder." >&2
  exit $status
}
echo "$id" >"$run/job-id"
centrecut result "$id" --out "$run/result" &
result=$!
started+=("$result")

why=
seen=$SECONDS
next_look=$((SECONDS + patience / 5))
while alive "$result" && [ -z "$why" ]; do
  alive "$coordinator" || lost_coordinator
  if ((SECONDS > next_look)); then
    next_look=$((SECONDS + patience / 5))
    [[ $(centrecut workers --json 2>/dev/null || true) != *'"name"'* ]] || seen=$SECONDS
    ((SECONDS - seen <= patience)) || why="No worker has been connected for $patience s: see $run/workers.log."
  fi
  alive "$workers" || why="All workers have ended: see $run/workers.log."
  [ -z "$late" ] || why="The wall-time limit is near."
  sleep 1
done
if [ -n "$why" ] && alive "$result"; then
  echo "$why Stopping with the best plan so far. To go on: RUN=$run sbatch ..." >&2
  centrecut cancel "$id" >/dev/null
fi
trap '' USR1
status=0
wait "$result" || status=$?
# A stop for want of workers is a failure, though a plan was written.
[ "$status" != 4 ] || [ -z "$why" ] || [ -n "$late" ] || status=1
exit $status
