#!/bin/bash
# SPDX-License-Identifier: GPL-3.0-or-later
# The program among others: streams, links, pipes, signals and limits.
# shellcheck source=tests/shell_support.sh
. "$REGRETLAB_SOURCE/tests/shell_support.sh"

"$REGRETLAB" -c 'load kuhn; export policy policy.csv' >/dev/null
ln -s /dev/stdout to-stdout
for name in - /dev/stdout /dev/fd/1 to-stdout log; do
    echo precious >log
    "$REGRETLAB" -c "load kuhn; export policy $name; say after" >>log
    check "$name is written in place and in order" cmp <(sed 2d log) <(echo precious; cat policy.csv; echo after)
done
for name in /dev/stderr /dev/fd/3; do
    echo precious >log
    "$REGRETLAB" -c "load kuhn; export policy $name" >/dev/null 2>>log 3>>log
    check "$name too" cmp log <(echo precious; cat policy.csv)
done
check "a descriptor that is not open" exits_with 1 "$REGRETLAB" -c 'load kuhn; save /dev/fd/77'
grid='sweep game=kuhn seed=1..3 iterations=9'
"$REGRETLAB" -c "save empty.lab; $grid out=runs.csv; report out=ranking.csv" >/dev/null
check "a sweep to a pipe" cmp runs.csv <("$REGRETLAB" -c "$grid out=-")
check "names what it leaves out elsewhere" grep -q 'left out' \
    <("$REGRETLAB" -c "$grid algorithm=cfr,dcfr sampling=chance out=-" 2>&1 >/dev/null)
check "a ranking to a pipe" cmp ranking.csv <("$REGRETLAB" -c "report runs.csv out=-")
check "a workspace to a pipe" cmp empty.lab <("$REGRETLAB" -c "save -")
check "no file is named -" [ ! -e ./- ]

mkdir folder
ln -s ../later.csv folder/inner
ln -s folder/inner outer
ln -s circle circle
check "links to a file that is not there yet" exits_with 0 "$REGRETLAB" -c 'load kuhn; export policy outer'
check "are followed" cmp later.csv policy.csv
check "a circle of links" exits_with 1 "$REGRETLAB" -c 'load kuhn; export policy circle'
for link in outer folder/inner circle to-stdout; do check "$link stays a link" [ -L $link ]; done

mkfifo fifo
head -c 1 fifo >/dev/null &
check "a reader that leaves" exits_with 1 "$REGRETLAB" -c 'load leduc; export policy fifo'
check "is an error" grep -q 'cannot write fifo: Broken pipe' err
for commands in 'export policy -' 'states; states; run'; do
    "$REGRETLAB" -c "load leduc; $commands" 2>err | head -1 >/dev/null
    check "$commands | head ends as other filters do" [ "${PIPESTATUS[0]}" = 141 ]
    check "and quietly" [ ! -s err ]
done

# A shell loop stops only if the program dies of the signal.
for commands in 'load kuhn; run 1e12' 'load leduc ranks=31' 'sweep game=kuhn iterations=1e12'; do
    check "Ctrl-C during $commands" python3 - "$REGRETLAB" "say ready; $commands; say after" <<'END'
import signal, subprocess, sys
child = subprocess.Popen([sys.argv[1], "--format=csv", "-c", sys.argv[2]], stderr=subprocess.PIPE)
child.stderr.readline()
child.send_signal(signal.SIGINT)
rest = child.stderr.read()
sys.exit(child.wait() != -signal.SIGINT or b"\nafter" in rest)
END
done

check "--version" exits_with 0 env REGRETLAB_KERNEL=portable "$REGRETLAB" --version
check "names the kernel" grep -qx 'kernel: portable' out
check "and the BLAS" grep -q '^BLAS: .' out
check "a wrong kernel" exits_with 2 env REGRETLAB_KERNEL=avx3 "$REGRETLAB" -c games
check "is named, with the right ones" grep -q "'avx3'.*portable" err

limited() { bash -c "ulimit $1; exec \"\$0\" -c '$2'" "$REGRETLAB"; }
if ! is_sanitized && [ "$(uname -s)" = Linux ]; then
    work='load leduc; set partitions 12 threads 2; step 300; sweep seed=1..2 iterations=9 out=-'
    "$REGRETLAB" -c "$work" >unlimited
    # No thread's stack fits in the last.
    for limit in '-v 150000' '-d 60000' '-u 1' '-n 8' '-s 256' '-v 150000 -s 200000'; do
        check "ulimit $limit" cmp unlimited <(limited "$limit" "$work")
    done
    check "too little memory" exits_with 1 limited '-v 60000' 'load goofspiel cards=6'
    check "is named" grep -q 'out of memory' err
    check "too little time" exits_with 1 limited '-S -t 1' 'load kuhn; run 1e12'
    check "is named" grep -q 'limit on processor time' err
fi
finish
