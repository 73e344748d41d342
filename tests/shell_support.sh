# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# What the tests of the real program share. Each works in a scratch folder that is also HOME.
set -u
: "${REGRETLAB:?names the program}" "${REGRETLAB_SOURCE:?names the source folder}"
scratch=$(mktemp -d)
cd "$scratch" || exit 99
export HOME=$scratch LC_ALL=C.UTF-8
locale -a 2>/dev/null | grep -qiE '^C\.UTF-?8' || LC_ALL=en_US.UTF-8
unset XDG_STATE_HOME NO_COLOR COLUMNS LINES INPUTRC TMUX
passed=0
failed=0

clean_up() { :; }
trap 'clean_up; rm -rf "$scratch"' EXIT

# check DESCRIPTION COMMAND...
check() {
    local description=$1
    shift
    if "$@"; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAILED: $description"
    fi
}

# exits_with STATUS COMMAND...: leaves the output in the files out and err.
exits_with() {
    local expected=$1
    shift
    "$@" >out 2>err
    local status=$?
    [ "$status" -eq "$expected" ] || { echo "status $status"; cat err; false; }
}

lacks() {
    ! grep -q "$@"
}

is_ascii() {
    LC_ALL=C lacks '[^ -~]' "$1"
}

# AddressSanitizer needs more address space than any limit allows, and must be loaded first.
is_sanitized() {
    grep -q '^CFLAGS = .*-fsanitize' "$(dirname "$REGRETLAB")/Makefile"
}

# The last value under a key, in JSON on standard input, or the word "absent".
last_number() {
    { echo :absent; grep -o "\"$1\":[^,}]*"; } | tail -1 | cut -d: -f2
}

# holds ARITHMETIC: awk would take a word such as null for 0, so only numbers are let through.
holds() {
    if sed -E 's/[0-9]\.?[eE][-+]?[0-9]//g' <<<"$1" | grep -q '[^-+*/^<>=()0-9. ]'; then
        echo "not numbers: $1"
        return 1
    fi
    awk "BEGIN { exit !($1) }" || { echo "not true: $1"; false; }
}

finish() {
    echo "$passed passed, $failed failed"
    exit $((failed > 0))
}
