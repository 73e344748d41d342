#!/bin/bash
# SPDX-License-Identifier: GPL-3.0-or-later
# The program without a terminal: its options, its scripts and its examples.
# shellcheck source=tests/shell_support.sh
. "$REGRETLAB_SOURCE/tests/shell_support.sh"

check "--version" exits_with 0 "$REGRETLAB" --version
check "--help" exits_with 0 "$REGRETLAB" --help
check "an unknown option" exits_with 2 "$REGRETLAB" --colour
check "an unknown format" exits_with 2 "$REGRETLAB" --format xml
check "a missing script" exits_with 1 "$REGRETLAB" missing.rgl

printf 'load kuhn\n\nset p 1\nsay after\n' >bad.rgl
check "a script fails" exits_with 1 "$REGRETLAB" bad.rgl -c 'say after'
check "at its line" grep -q '^bad.rgl:3: p must be' err
check "and goes no further" lacks after out
check "so does standard input" exits_with 1 "$REGRETLAB" <bad.rgl
check "at its line" grep -q '^stdin:3: ' err
check "and offers to go on" grep -q -e --keep-going err
check "which still fails" exits_with 1 "$REGRETLAB" --keep-going <bad.rgl
check "but runs the rest" grep -q after out

printf '# café\nload kuhn\nset link \\\n  exp; step 10\nstatus' >good.rgl
timeless() { "$REGRETLAB" --format json "$@" | sed 's/"seconds":[^,]*//'; }
timeless good.rgl >expected
for encoding in UTF-8 UTF-16 WINDOWS-1252; do
    awk '{ print $0 "\r" }' good.rgl | iconv -f UTF-8 -t "$encoding" >"saved as.rgl"
    check "a script in $encoding" cmp expected <(timeless "saved as.rgl")
    check "input in $encoding" cmp expected <(timeless <"saved as.rgl")
done

check "CSV" exits_with 0 "$REGRETLAB" --format csv -c 'load kuhn; step; step; status'
check "is one table" [ "$(wc -l <out)" -eq 4 ]
check "braille in UTF-8" grep -q '⠒' <("$REGRETLAB" -c 'load kuhn; step 999; plot')
drawing='load kuhn; set link exp partitions 1; step 9; plot; tree; explain K:; help figures'
check "--ascii" is_ascii <("$REGRETLAB" --ascii -c "$drawing")
check "ASCII in other locales" is_ascii <(LC_ALL=C "$REGRETLAB" -c "$drawing")
check "a full output is an error" exits_with 1 sh -c "ulimit -f 1; '$REGRETLAB' -c 'load leduc; states' >full"

examples=$REGRETLAB_SOURCE/examples
for lesson in "$examples"/lessons/*.rgl; do
    sed -E "${REGRETLAB_SKIP_LONG_RUNS:+s/^step [0-9]+k?$/step 20/; s/ranks=1000/ranks=4/}" "$lesson" >lesson.rgl
    check "$lesson" exits_with 0 "$REGRETLAB" -c "lesson lesson.rgl"
    check "$lesson asks" grep -q 'answer=' "$lesson"
    check "$lesson has every number" lacks 'not available' out
done
for game in "$examples"/games/*; do
    check "$game" exits_with 0 "$REGRETLAB" -c "load \"$game\"; step 10"
done
# The long examples run here with few iterations and features; test_findings.sh runs the demo.
for script in "$examples"/paper/*.rgl; do
    sed -E 's/iterations=[0-9]+k/iterations=2/; s/partitions=[0-9,]+/partitions=1/; s/\.\.5//' \
        "$script" >short.rgl
    check "$script" exits_with 0 "$REGRETLAB" short.rgl
    check "$script draws" grep -q 'best poly against best exp' out
done

for task in $(seq 10); do
    ITERATIONS=2 SLURM_CPUS_PER_TASK=2 SLURM_ARRAY_TASK_ID=$task \
        sh <(sed 's/20,30,40,50/1,2/' "$examples/slurm.sh") >/dev/null
done
check "the Slurm example" exits_with 0 "$REGRETLAB" -c 'report shard-*.csv'
check "covers its grid" lacks missing out
rm shard-*.csv
check "the GNU Parallel example" exits_with 0 env ITERATIONS=5 sh "$examples/parallel.sh"
check "covers its grid" lacks missing out
check "and ranks it" grep -qE '^ +4 .* 2  (poly|exp) ' out

grid='sweep game=kuhn seed=1..20 iterations=10k threads=1'
"$REGRETLAB" -c "$grid out=killed.csv" >/dev/null &
until grep -qs ',done' killed.csv; do sleep 0.01; done
kill -9 $! 2>/dev/null
wait $! 2>/dev/null
"$REGRETLAB" -c "$grid out=killed.csv; $grid out=whole.csv" >/dev/null
check "a killed sweep resumes" cmp killed.csv whole.csv
finish
