#!/bin/bash
# SPDX-License-Identifier: GPL-3.0-or-later
# The script behind the tables in examples/paper/README.md.
# shellcheck source=tests/shell_support.sh
. "$REGRETLAB_SOURCE/tests/shell_support.sh"
tables=$REGRETLAB_SOURCE/examples/paper/tables.py

# In thousandths, p=2 gives 10, 20, ... 50 by seed, and the others differ from it by -1..-5 and
# -2..2. Both differences have variance 2.5, so their margin is 2.776 * sqrt(2.5 / 5) = 1.96.
echo game,link,p,temperature,partitions,seed,exploitability,cumulative_error,status >runs.csv
for seed in 1 2 3 4 5; do
    echo "g,poly,2,0.1,7,$seed,$((10 * seed))e-3,1,done"
    echo "g,poly,2,0.1,7,$seed,9,9,"
    echo "g,exp,2,0.1,7,$seed,$((9 * seed))e-3,${seed}00,done"
    echo "g,poly,3,0.1,7,$seed,$((11 * seed - 3))e-3,1,done"
done >>runs.csv
check "known runs" exits_with 0 python3 "$tables" runs.csv
check "a clear difference" grep -qF '| g | 7 | 3.0e2 | 30 (p=2) | 27 (τ=0.1) | **−3.0 ± 2.0** |' out
check "one within seed noise" grep -qF '| g | 7 | 30 | 0.0 ± 2.0 |' out
tr ,. ';,' <runs.csv | awk '{ print $0 "\r" }' | iconv -f UTF-8 -t UTF-16 >saved.csv
check "as a spreadsheet saves them" cmp out <(python3 "$tables" saved.csv)

sed '$d' runs.csv >fewer.csv
check "a missing seed" exits_with 1 python3 "$tables" fewer.csv
check "is named" grep -qF 'g, 7 partitions, p=3' err

"$REGRETLAB" -c 'sweep game=kuhn link=poly,exp partitions=1 seed=1..5 iterations=9 out=real.csv' >out
check "a real sweep" exits_with 0 python3 "$tables" real.csv
check "has its row" grep -q '^| kuhn | 1 | ' out
finish
