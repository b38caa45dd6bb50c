#!/bin/sh
# Fails if a committed exact result, or a table exported from the results, is out of date.
set -eu
crisscross=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

same() {
    cmp "$1" "$2" || {
        echo "$2 is out of date; run: make $3" >&2
        exit 1
    }
}

"$crisscross" reproduce --trials 20 --out "$scratch/paper" >/dev/null
for table in "$scratch"/paper/*.dat "$scratch/paper/exact.csv"; do
    same "$table" "results/paper/$(basename "$table")" figures
done

# A sweep resumes from the committed trials, so it recomputes only the exact values. It also adds
# any trials that the experiment asks for and the results lack.
for experiment in experiments/*.toml; do
    study=$(basename "$experiment" .toml)
    mkdir -p "$scratch/resumed/$study"
    cp "results/$study/simulated.csv" "$scratch/resumed/$study"
    "$crisscross" sweep "$experiment" --out "$scratch/resumed/$study"
    for table in "$scratch/resumed/$study"/*.csv; do
        same "$table" "results/$study/$(basename "$table")" "$study"
    done
done

sh scripts/export.sh results "$scratch/export"
for table in "$scratch"/export/*; do
    same "$table" "notebooks-export/$(basename "$table")" export
done
echo "The committed exact results and exports are current."
