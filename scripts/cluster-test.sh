#!/usr/bin/env bash
# Starts a private one-node Slurm on loopback, runs experiments/slurm.sh on it, and compares the results
# with those of a single run.
set -euo pipefail
crisscross=$(realpath "$1")
experiment=experiments/small-codes.toml
export PATH=$PATH:/usr/sbin
for program in munged mungekey slurmctld slurmd sbatch; do
    command -v $program >/dev/null || {
        echo "$program is missing; run: sh scripts/need-packages.sh slurmctld slurmd slurm-client munge" >&2
        exit 2
    }
done

home=$(mktemp -d)
chmod 755 "$home"
out="$home/results with 100% \$odd name"
daemons=()
finish() {
    status=$?
    [[ $status == 0 ]] || tail -n 20 "$home"/*.log "$out"/logs/*.log >&2 || true
    [[ ${#daemons[@]} == 0 ]] || kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$home"
    exit $status
}
trap finish EXIT

wait_for() {
    for _ in $(seq 240); do
        "$@" && return
        sleep 0.5
    done
    echo "gave up waiting for: $*" >&2
    return 1
}

read -r controller_port node_port < <(python3 -c '
import socket
sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(s.getsockname()[1] for s in sockets))')
export SLURM_CONF=$home/slurm.conf
mkdir "$home/state" "$home/spool"
cat >"$SLURM_CONF" <<END
ClusterName=crisscross
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$home/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
MpiDefault=none
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=localhost Default=YES State=UP
END

mungekey --create --keyfile="$home/munge.key"
munged --foreground --force --key-file="$home/munge.key" --socket="$home/munge.socket" \
    --pid-file="$home/munge.pid" --seed-file="$home/munge.seed" >"$home/munge.log" 2>&1 &
daemons+=($!)
wait_for test -S "$home/munge.socket"
slurmctld -D >"$home/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N localhost >"$home/slurmd.log" 2>&1 &
daemons+=($!)
node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
wait_for node_is_idle

CRISSCROSS=$crisscross experiments/slurm.sh $experiment "$out" 3
queue_is_empty() { jobs_left=$(squeue --noheader) && [[ -z $jobs_left ]]; }
wait_for queue_is_empty

"$crisscross" sweep $experiment --out "$home/single"
for file in "$home"/single/*; do
    cmp "$file" "$out/$(basename "$file")"
done
# The last job would have made up for lost trials, so check that the shards alone had them all.
"$crisscross" merge "$out"/shards/*.csv | cmp - "$home/single/simulated.csv"
echo "Three shards on Slurm gave the same bytes as a single run."
