#!/bin/sh
# Rebuilds the tables in notebooks-export/ from the results of the paper and joint studies.
set -eu
results=$1 out=$2
export LC_ALL=C
mkdir -p "$out"

cp "$results"/paper/*.dat "$out"

# Lets the awk programs below write $at["name"].
columns='FNR == 1 { split("", at); for (i = 1; i <= NF; i++) at[$i] = i; next }'

# One observation a row, with the same columns whatever its source.
{
    echo study,source,code,fault,decoder,t,p_local,p_local_low,p_local_high,trials
    for study in paper joint; do
        awk -F, -v OFS=, -v study=$study "$columns"'
            { point = $at["code"] OFS $at["fault"] }
            "trials" in at {
                print study, "simulated", point, $at["decoder"], $at["t"], $at["p_local"], $at["p_local_low"], $at["p_local_high"], $at["trials"]
                next
            }
            "basis" in at { print study, $at["basis"], point, "joint", $at["t"], $at["p_local"], "", "", ""; next }
            { print study, "exact", point, "bounded", $at["t"], $at["p_local"], "", "", "" }
        ' "$results/$study"/*.csv
    done
} >"$out/curves.csv"

# In percent like the paper's own tables, with the error bars as lengths, as pgfplots wants them.
for code in cover rank; do
    for fault in errors erasures; do
        awk -F, -v code=$code -v fault=$fault 'BEGIN { print "t p minus plus" }'"$columns"'
            $at["code"] == code && $at["fault"] == fault {
                p = $at["p_local"]
                printf "%d %.4f %.4f %.4f\n", $at["t"], 100 * p, 100 * (p - $at["p_local_low"]), 100 * ($at["p_local_high"] - p)
            }
        ' "$results/paper/simulated.csv" >"$out/simulated-$code-$fault.dat"
    done
done
