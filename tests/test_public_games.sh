#!/bin/bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Other people's game files, where a folder of them with an expected.tsv is at hand.
# shellcheck source=tests/shell_support.sh
. "$REGRETLAB_SOURCE/tests/shell_support.sh"
games=${REGRETLAB_PUBLIC_GAMES:-$REGRETLAB_SOURCE/../shared/games}
[ -f "$games/expected.tsv" ] || exit 77

while read -r file kind states value; do
    refused=0
    case $kind in recall) refused=1 ;; esac
    [ "$file" != gambit/fig2.efg ] || refused=1 kind=recall
    check "$file" exits_with $refused "$REGRETLAB" --format json \
        -c "load \"$games/$file\"; set algorithm cfr+; step 3000"
    case $kind in
    players) check "$file: players" grep -qE '[0-9]+ players?' out ;;
    recall) check "$file: recall" grep -q "perfect recall.*information set '" err ;;
    general-sum) check "$file: notice" grep -q general-sum out ;;
    constant-sum)
        check "$file: no notice" lacks general-sum out
        check "$file: states" [ "$(last_number states <out)" = "$states" ]
        check "$file: value" holds "($(last_number value <out) - ($value))^2 < 1e-6"
        ;;
    esac
done < <(tail -n +2 "$games/expected.tsv")
finish
