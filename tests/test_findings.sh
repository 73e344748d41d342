#!/bin/bash
# SPDX-License-Identifier: GPL-3.0-or-later
# The paper's central finding, and the demo that shows it.
# shellcheck source=tests/shell_support.sh
. "$REGRETLAB_SOURCE/tests/shell_support.sh"
[ -z "${REGRETLAB_SKIP_LONG_RUNS:-}" ] || exit 77

"$REGRETLAB" --format json \
    -c 'sweep game=leduc link=poly,exp partitions=30,50 seed=1..3 iterations=20k' >ranking
mean() {
    grep "\"link\":\"$1\".*\"partitions\":$2," ranking | last_number exploitability
}
check "exp wins with 30 partitions" holds "$(mean exp 30) < $(mean poly 30)"
check "poly wins with 50" holds "$(mean poly 50) < $(mean exp 50)"

check "the demo" exits_with 0 "$REGRETLAB" -c demo
check "charts both links" grep -q '1 poly p=2 .* 2 exp τ=0.1' out
for start in 'A table:' 'Features:'; do
    check "and ends as in the README" grep -qxF "$(grep "^$start" out)" "$REGRETLAB_SOURCE/README.md"
done
finish
