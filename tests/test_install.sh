#!/bin/bash
# SPDX-License-Identifier: GPL-3.0-or-later
# An installation finds its own examples, and a C program builds against it.
# shellcheck source=tests/shell_support.sh
. "$REGRETLAB_SOURCE/tests/shell_support.sh"
unset REGRETLAB_EXAMPLES MAKEFLAGS

build=$(dirname "$REGRETLAB")
check "make install" exits_with 0 make -C "$build" install DESTDIR="$scratch/stage"
prefix=$(dirname "$(dirname "$(find stage -type f -name regretlab)")")
mv "$prefix" moved

check "the lessons are found" exits_with 0 moved/bin/regretlab -c 'lesson 3'
check "the demo is there" [ -f moved/share/regretlab/demo.rgl ]
for page in man1/regretlab.1 man3/libregretlab.3 man5/regretlab.5 man7/regretlab.7; do
    check "$page" [ -s "moved/share/man/$page" ]
done

read -ra flags < <(pkg-config --define-variable=prefix="$scratch/moved" --cflags --libs \
    "$(find moved -name regretlab.pc)")
read -ra compiler < <(sed -nE 's/^(CC|CFLAGS|LDFLAGS) = //p' "$build/Makefile" | tr '\n' ' ')
check "the C example builds" "${compiler[@]}" moved/share/regretlab/own_game.c "${flags[@]}" -o own
check "and solves its game" grep -q '^value 0.333' <(./own)
check "so does the example of rules" "${compiler[@]}" moved/share/regretlab/own_rules.c "${flags[@]}" -o rules
check "in which player 1 finds the win" [ "$(./rules | sed -n '1p;$p' | tr '\n' /)" = "player 1 takes one/player 1 gets +1/" ]
sed -n '/^\.SH EXAMPLE/,/^\.EE/{/^\.EX/,/^\.EE/{/^\./d;s/\\-/-/g;s/\\e/\\/g;p;};}' \
    moved/share/man/man3/libregretlab.3 >callbacks.c
check "the manual's callbacks build" "${compiler[@]}" callbacks.c "${flags[@]}" -lm -o callbacks
check "and find Kuhn's value" [ "$(./callbacks)" = "value -0.06" ]
check "own_game.c builds against the static library" "${compiler[@]}" moved/share/regretlab/own_game.c \
    "$(find moved -name libregretlab.a)" "${flags[@]}" -o static
check "whose flags name GLPK" grep -qw -e -lglpk <<<"${flags[*]}"
shared=$(find moved -type f \( -name 'libregretlab.so*' -o -name 'libregretlab*.dylib' \))
check "the shared library hides its inside" lacks rgl_intern <(nm -g "$shared")
is_sanitized || check "Python calls it" \
    grep -q '^value -0.0556' <(python3 moved/share/regretlab/from_python.py "$PWD/$shared")

if unshare -rm mount -t tmpfs none /proc 2>/dev/null && ! is_sanitized; then
    for program in moved/bin/regretlab regretlab; do
        check "$program finds the lessons without /proc" exits_with 0 env PATH="$PWD/moved/bin:$PATH" \
            unshare -rm sh -c "mount -t tmpfs none /proc && $program -c 'lesson 3'"
    done
fi
finish
