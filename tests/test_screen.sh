#!/bin/bash
# SPDX-License-Identifier: GPL-3.0-or-later
# The real program in a real terminal, through tmux. Every wait is for something on the screen.
# shellcheck disable=SC2317 # check calls these functions by name
# shellcheck source=tests/shell_support.sh
. "$REGRETLAB_SOURCE/tests/shell_support.sh"

terminal() { tmux -u -f /dev/null -S "$scratch/tmux" "$@"; }
clean_up() { terminal kill-server 2>/dev/null; }
capture() { terminal capture-pane -p; }
keys() { terminal send-keys "$@"; }
type_text() { terminal send-keys -l -- "$1"; }
enter() { type_text "$1" && keys Enter; }

eventually() {
    for _ in $(seq 400); do
        "$@" && return 0
        sleep 0.05
    done
    capture
    return 1
}
on_screen() { capture | grep -qE -- "$1"; }
sees() { check "$1" eventually on_screen "$2"; }
charts_differ_from() { [ "$(capture | sed -n 2,12p)" != "$1" ]; }

# Starts the program from a shell that then reports the exit status and the terminal's modes.
start() {
    rm -f pid
    enter "clear; sh -c 'echo \$\$ >pid; exec \"\$0\" \"\$@\"' '$REGRETLAB' $1; report \$?"
}
leaves_the_terminal_sane() {
    sees "$1 leaves the terminal sane" "^exit $2, sane"
    check "$1 leaves the full screen" [ "$(terminal display -p '#{alternate_on}')" = 0 ]
}

cat >rc <<'END'
PS1='$ '
modes=$(stty -g)
report() { if [ "$(stty -g)" = "$modes" ]; then printf '\nexit %s, sane\n' "$1"; fi; }
END
printf '"\\C-o": "load rps"\n' >.inputrc
touch "a game.csv"
terminal new-session -d -x 80 -y 24 "TERM=screen-256color bash --rcfile rc"

start ""
sees "the first screen says what to type" "load kuhn +load a game"
keys C-o
sees "inputrc" "^regretlab> load rps"
keys C-u l o a Tab l e d Tab
sees "a command and a game complete" "^regretlab> load leduc"
keys Enter
sees "the game loads" "leduc · 936 states"
keys s e t Space l i Tab Tab Tab
sees "values are listed" "^exp +poly"
keys C-u
type_text "inspect Ks:rrc/Kh/cr"
keys r Tab Home DC i Enter
sees "editing keys work, and a state is shown" "Ks:rrc/Kh/crr +\(player 2"
type_text "load a"
keys Tab
sees "a file completes" 'load "a game.csv"'
keys C-c
enter "say café"
keys C-r
type_text "fé"
sees "Ctrl-R finds text that is not ASCII" "search.*fé.*say café"
keys C-c

enter "set partitions 5; watch Ks:r; run"
sees "a run is live" "it/s +running"
check "the charts change" eventually charts_differ_from "$(capture | sed -n 2,12p)"
enter "say still here"
sees "the prompt answers during a run" "^still here"
sees "which goes on" "running"
terminal resize-window -x 132 -y 40
sees "a larger terminal is filled" "^┌ exploitability.{100,}┐$"
terminal resize-window -x 20 -y 4
sees "a tiny one is refused" "too small"
terminal resize-window -x 80 -y 24
keys C-c
sees "Ctrl-C stops the run" "run 1 stopped at iteration"
enter "set link exp; run 300"
sees "runs are overlaid" "o 2 exp τ=0.1"
sees "the watch stays" "watch Ks:r"

keys F2
sees "the browser opens" "^> Js: "
keys / K h : r r Enter Down Enter
sees "it filters and inspects" "┌ Kh:rrc/J"
keys s s b
sees "single keys step and go back" " t 301 *$"
keys e
sees "it explains" "^Iteration 301 at Kh:rrc/J"
keys q Enter
sees "and q comes back to it" "^> Kh:rrc/J"
keys q
enter "unwatch; help commands"
sees "long output waits" "more lines"
keys NPage NPage
sees "and scrolls" "^source +run a script"
keys Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up Up
sees "with the wheel too" "^lesson +list or start"
check "which leaves the mouse to the terminal" [ "$(terminal display -p '#{mouse_any_flag}')" = 0 ]
keys Escape
sees "Esc closes it" "^┌ exploitability"
enter "plot strategy"
sees "the strategy is live" "fold .* call .* raise"
keys F2
sees "and can be browsed" "Arrows move"
keys Right Down Enter
sees "cell by cell" "^┌ Q[sh]:cr "
keys q
enter "plot exploitability error"

enter "load random-goofspiel cards=5"
sees "a long load says so" "loading · Ctrl-C"
keys C-c
sees "and can be stopped" "^interrupted"
enter "export policy -"
sees "a file cannot go to the screen" "is this terminal"
enter "load random-goofspiel; set partitions 400"
enter "step"
sees "a factorization shows progress" "(factoring|drawing features), [0-9]+%"
keys C-c
sees "and can be interrupted" "interrupted; run 3 is at iteration 0"
keys C-z
leaves_the_terminal_sane "Ctrl-Z" 148
enter "clear; fg; report \$?"
sees "the screen comes back" "random-goofspiel +run 3"
keys C-d
leaves_the_terminal_sane "Ctrl-D" 0

start ""
sees "unsaved work is offered" "type 'recover'"
keys Up
sees "the history is kept" "^regretlab> step"
keys C-u
enter "recover; use 2"
sees "and recovered" "run 2 is at iteration 301"
enter "set pace 5; run"
sees "a paced run" " 5 it/s"
kill -TERM "$(cat pid)"
leaves_the_terminal_sane "SIGTERM" 143

start "--plain"
sees "the plain prompt" "^regretlab>"
enter "load kuhn; run"
sees "shows that it is running" "Ctrl-C stops"
keys C-c
sees "and stops" "run 1 stopped at"
terminal resize-window -x 120 -y 24
enter plot
sees "and follows a resize" "^┌ exploitability.{100,}┐$"
terminal resize-window -x 80 -y 24
keys C-z
leaves_the_terminal_sane "Ctrl-Z at the plain prompt" 148
enter "clear; fg; report \$?"
sees "the prompt comes back" "^regretlab>"
enter quit
leaves_the_terminal_sane "quit" 0

rm -r .local/state/regretlab/unsaved-*
start "--plain -i -c 'load leduc; step; export policy -' | head -1"
check "a reader that leaves costs no work" eventually test -f .local/state/regretlab/unsaved-1.lab
leaves_the_terminal_sane "a broken pipe" 0

start "--ascii -i -c 'lesson 1'"
sees "a lesson asks" "^your guess>"
enter 0.3
sees "and checks the answer" "^Right: 0.3"
enter -0.2
sees "and goes on" "With what probability"
check "in ASCII" is_ascii <(capture)
rm -r .local/state/regretlab/unsaved-*
terminal kill-server
check "a hangup keeps the work" eventually test -f .local/state/regretlab/unsaved-1.lab
finish
