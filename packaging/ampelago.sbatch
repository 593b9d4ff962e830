#!/bin/bash
# Solves one problem on the nodes of a Slurm job. See slurm.md among Ampelago's documents.
#
#   sbatch --nodes=4 --time=8:00:00 ampelago.sbatch PROBLEM PLAN [options of "ampelago submit"]
#
#SBATCH --job-name=ampelago
#SBATCH --exclusive
#SBATCH --ntasks-per-node=1
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@60
set -u

# Slurm may send its signal a minute before it is due, and a search that fits the time limit ends before that.
MARGIN_SECONDS=130
FIRST_PORT=7500

fail() {
    echo "ampelago.sbatch: $2" >&2
    exit "$1"
}

[[ $# -ge 2 && ${SLURM_JOB_ID:-} ]] || fail 2 "write: sbatch [Slurm's options] ampelago.sbatch PROBLEM PLAN [options]"
command -v ampelago >/dev/null || fail 1 "ampelago is not on the PATH; add the bin folder of its installation"
problem=$1 plan=$2
shift 2

# A requeued job has the same id, and so finds its store again.
folder=$(realpath -m -- "$plan.$SLURM_JOB_ID.pool")
(umask 077 && mkdir -p -- "$folder") || fail 2 "cannot write beside $plan; choose a folder that all nodes share"
sockets=$(mktemp -d) || exit 1
export AMPELAGO_COORDINATOR=ipc://$sockets/coordinator
unset AMPELAGO_KEY
coordinator="" workers="" signalled=""

stop() {
    [[ $1 ]] && kill "$1" 2>/dev/null && wait "$1"
}

# shellcheck disable=SC2317 # the trap calls it
clean_up() {
    stop "$workers"
    stop "$coordinator"
    rm -rf -- "$sockets" "$folder/keys" "$folder/worker.key"
}
trap clean_up EXIT
trap 'signalled=yes' USR1 TERM INT

# Succeeds once it answers, and fails if it ends first.
start_coordinator() {
    ampelago-coordinator --state "$folder/state" --keys "$folder/keys" --listen "$AMPELAGO_COORDINATOR" "$@" &
    coordinator=$!
    while kill -0 "$coordinator" 2>/dev/null; do
        [[ -S $sockets/coordinator ]] && ampelago workers >/dev/null 2>&1 && return
        sleep 0.1
    done
    return 1
}

start_pool() {
    local port host attempt
    rm -rf -- "$folder/keys" "$folder/worker.key"
    ampelago keys init "$folder/keys" 2>/dev/null || return
    for attempt in 0 1 2 3 4 ""; do
        [[ $attempt ]] || return
        port=$((FIRST_PORT + (SLURM_JOB_ID + 101 * attempt) % 1000))
        start_coordinator "tcp://*:$port" && break
    done
    host=$(sinfo --noheader --nodes="$SLURMD_NODENAME" --format=%o | head -n 1)
    ampelago keys add "$folder/keys" nodes --role worker --coordinator "tcp://$host:$port" -o "$folder/worker.key" \
        2>/dev/null
}

# Prints the option that makes the search fill the job's time, unless a limit is among the arguments.
fitting_time() {
    local end left
    [[ " $* " =~ \ --(time|iterations|stall)[\ =] ]] && return
    end=$(SLURM_TIME_FORMAT=%s squeue --noheader --jobs="$SLURM_JOB_ID" --format=%e)
    [[ $end =~ ^[0-9]+$ ]] || return
    left=$((end - $(date +%s) - MARGIN_SECONDS))
    ((left > 30 && left <= 30 * 86400)) && echo "--time=${left}s"
}

start_pool || fail 1 "cannot start a coordinator with its keys in $folder"
if ampelago status 1 >/dev/null 2>&1; then
    echo "Resuming from $folder" >&2
else
    read -r time < <(fitting_time "$@")
    ampelago submit "$problem" ${time:+"$time"} "$@" >/dev/null || { code=$? && rm -rf -- "$folder" && exit "$code"; }
fi

srun --ntasks="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --cpu-bind=none --no-kill --kill-on-bad-exit=0 --wait=0 \
    "$(command -v ampelago-worker)" --key "$folder/worker.key" &
workers=$!
ampelago wait 1 >/dev/null &
waiter=$!
[[ $signalled ]] || wait -n -p ended "$waiter" "$workers" "$coordinator"
outcome=$?
stop "$waiter"

# On SIGTERM the workers hand their work back. A signal to the whole job has also stopped the coordinator.
[[ $signalled ]] && scancel --signal=TERM --quiet "$SLURM_JOB_ID" && sleep 1
stop "$workers"
stop "$coordinator"
start_coordinator || fail 1 "cannot open the store in $folder again"
ampelago result 1 -o "$plan"
code=$?
if [[ ${ended:-} == "$waiter" && $outcome =~ ^[03]$ && $code =~ ^[03]$ ]]; then
    stop "$coordinator"
    rm -rf -- "$folder"
    exit "$code"
fi
echo "The search has not finished. To go on with it: scontrol requeue $SLURM_JOB_ID. Else delete $folder" >&2
[[ $signalled ]] || code=1
exit "$code"
