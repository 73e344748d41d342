#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Splits a sweep into shards with GNU Parallel, and merges the results in the current folder.
# To use other machines, add Parallel's --sshlogin and --return. Run it again to resume.
set -eu
export REGRETLAB="${REGRETLAB:-regretlab}"
shards=4
grid="game=leduc link=poly,exp partitions=20,30 seed=1..2 iterations=${ITERATIONS:-10k}"

seq "$shards" | parallel --halt soon,fail=1 --quote \
    "$REGRETLAB" -c "sweep $grid threads=1 shard={}/$shards out=shard-{}.csv"
"$REGRETLAB" -c 'report shard-*.csv'
