#!/usr/bin/env bash
# Runs an experiment on Slurm: a job array of shards, then a job that merges them and draws the figures.
#
#   experiments/slurm.sh EXPERIMENT.toml FOLDER SHARDS [SBATCH OPTION...]
#   experiments/slurm.sh experiments/joint.toml joint 32 --time=2:00:00 --cpus-per-task=8
#
# FOLDER must be on a file system that the nodes share. Set CRISSCROSS if the command is not on the
# PATH. Shards save their progress, so after a time limit or a lost node, run the same line again.
set -euo pipefail

# Slurm runs this same file for both kinds of job, from within FOLDER.
case "${1:-}" in
--shard-job)
    exec "$2" sweep "$3" --out shards --shard "$SLURM_ARRAY_TASK_ID/$4" --threads "${SLURM_CPUS_PER_TASK:-1}"
    ;;
--merge-job)
    "$2" merge shards/simulated-*-of-"$4".csv --out simulated.csv
    # With every trial in the file, this computes the exact values and draws.
    exec "$2" sweep "$3" --out . --threads "${SLURM_CPUS_PER_TASK:-1}"
    ;;
esac

fail() {
    echo "error: $1" >&2
    exit 2
}
[[ $# -ge 3 && $3 =~ ^[1-9][0-9]*$ ]] || fail "usage: $0 EXPERIMENT.toml FOLDER SHARDS [SBATCH OPTION...]"
[[ -f $1 ]] || fail "there is no experiment file $1"
command -v sbatch >/dev/null || fail "sbatch is not on the PATH; run this on a Slurm login node"
crisscross=$(command -v "${CRISSCROSS:-crisscross}") || fail "crisscross is not on the PATH; set CRISSCROSS to it"
mkdir -p -- "$2/logs"
shards=$3
arguments=("$(realpath -- "$crisscross")" "$(realpath -- "$1")" "$shards")
submit=(sbatch --parsable --chdir="$(realpath -- "$2")" "${@:4}")

array=$("${submit[@]}" --job-name=crisscross --array="1-$shards" --output=logs/shard-%a.log "$0" --shard-job "${arguments[@]}")
array=${array%%;*}
merge=$("${submit[@]}" --job-name=crisscross-merge --dependency="afterok:$array" --kill-on-invalid-dep=yes \
    --output=logs/merge.log "$0" --merge-job "${arguments[@]}")
echo "Submitted job array $array and merge job ${merge%%;*}. Results and logs go to $2."
