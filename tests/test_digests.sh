#!/bin/bash
# SPDX-License-Identifier: GPL-3.0-or-later
# This machine gets the bits that every other one does, with each kernel and with threads.
# shellcheck source=tests/shell_support.sh
. "$REGRETLAB_SOURCE/tests/shell_support.sh"
digest=$(dirname "$REGRETLAB")/tests/digest
expected=$REGRETLAB_SOURCE/tests/data/digests.txt

check "three threads" diff "$expected" <("$digest" 3)
for kernel in portable avx2 avx512 neon; do
    export REGRETLAB_KERNEL=$kernel
    if [ -z "${REGRETLAB_SKIP_LONG_RUNS:-}" ] && "$REGRETLAB" --version >/dev/null 2>&1; then
        check "$kernel" diff "$expected" <("$digest")
    fi
done
finish
