#!/bin/bash
# Instructions inside the library for each call under segregated fit, as the live blocks multiply.
set -euo pipefail

mk/need.sh valgrind callgrind_annotate
echo "Segregated fit, instructions per call"
for live in 1000 10000 100000; do
    calls=$(valgrind -q --tool=callgrind --toggle-collect=churn \
        --callgrind-out-file=build/bench/callgrind.out build/bench/scaling $live)
    callgrind_annotate --threshold=100 build/bench/callgrind.out | tr -d , |
        awk -v live=$live -v calls="$calls" '
            /:[a-z_]+/ && /scaling\]|\?\?\?:/ && !/:(churn|replace|next_random)/ { total += $1 }
            END { print live, total / calls }'
done | awk 'NR == 1 {base = $2} {printf "  %6d live blocks: %.1f (%+.1f%%)\n", $1, $2, 100 * ($2 / base - 1)}'
