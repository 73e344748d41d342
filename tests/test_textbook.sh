#!/bin/bash
# SPDX-License-Identifier: GPL-3.0-or-later
# examples/textbook_cfr.c has the solver's numbers.
# shellcheck source=tests/shell_support.sh
. "$REGRETLAB_SOURCE/tests/shell_support.sh"

# agrees SETTINGS ITERATIONS [PARTITIONS [TEMPERATURE]]
# shellcheck disable=SC2317 # check calls it by name
agrees() {
    local settings=$1 states=0 state regret estimate average key
    shift
    while read -r state regret estimate average; do
        "$REGRETLAB" --format json -c "load kuhn; set $settings; step $1; inspect $state" >out
        for key in "regret $regret" "estimate $estimate" "average $average"; do
            holds "($(last_number "${key% *}" <out) - ${key#* }) ^ 2 < 1e-14" || return 1
        done
        states=$((states + 1))
    done < <("$(dirname "$REGRETLAB")/examples/textbook_cfr" "$@" | tail -n +2)
    [ "$states" -eq 12 ]
}

for record in '{"regret":null}' '{"regret":"0"}' '{}'; do
    check "$record has no regret of 0" exits_with 1 holds "($(last_number regret <<<"$record") - 0) ^ 2 < 1"
done
check "CFR" agrees defaults 200
check "softmax" agrees "link exp tau 0.5" 200 0 0.5
check "RCFR" agrees "partitions 2 buckets 2" 50 2
check "f-RCFR" agrees "partitions 2 buckets 2 link exp tau 0.5" 200 2 0.5
finish
