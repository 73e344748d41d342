#!/bin/bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Fuzzes the parsers with libFuzzer, under ASan and UBSan. It needs clang.
# Usage: tests/fuzz/run.sh SECONDS [TARGET]...
# A finding stops it, and leaves its input in build/fuzz/.
set -eu
cd "$(dirname "$0")/../.."
source=$PWD
seconds=$1
shift
[ $# -gt 0 ] || set -- efg nfg lines json matrix gamedef policy attributes results commands workspace

sanitizers=address,undefined
BUILD_FOLDER=build/fuzz CC=clang \
    CFLAGS="-O1 -g -fsanitize=fuzzer-no-link,$sanitizers -fno-sanitize-recover=all" \
    ./bootstrap build
cd build/fuzz
read -ra libraries < <(pkg-config --libs gsl jansson libzip expat zlib)
clang -O1 -g -fsanitize="fuzzer,$sanitizers" -I. -I"$source/src" -I"$source/include" \
    "$source/tests/fuzz/fuzz.c" libworkbench.a libregretlab.a "${libraries[@]}" -lglpk -o fuzz

mkdir -p corpus/{efg,nfg,lines,json,matrix,gamedef,policy,attributes,results,commands,workspace}
cp "$source"/examples/games/*.efg corpus/efg
cp "$source"/examples/games/*.nfg corpus/nfg
cp "$source"/examples/games/*.csv "$source"/tests/data/inputs/matrices/* corpus/matrix
cp "$source"/tests/data/inputs/games/*.game corpus/gamedef
cp "$source"/tests/data/inputs/games/*.gbt corpus/nfg
cp "$source"/tests/data/inputs/policies/* corpus/policy
cp "$source"/tests/data/inputs/misread/*policy* corpus/policy
cp "$source"/tests/data/inputs/misread/*.{txt,tex,xlsx} "$source"/tests/data/inputs/misread/matrix.json corpus/matrix
cp "$source"/tests/fuzz/seed.game corpus/lines
cp "$source"/tests/fuzz/seed.json corpus/json
cp "$source"/examples/lessons/*.rgl "$source"/tests/fuzz/seed.rgl corpus/commands
cp "$source"/tests/data/*.lab corpus/workspace
printf 'state,size\np1:,1\np2:,2\n' >corpus/attributes/seed.csv
./regretlab -c "load kuhn cards=2; step 2; export policy corpus/policy/seed.csv
    export policy corpus/policy/seed.json; export curve corpus/results/curve.csv
    drop 1; load \"$source/tests/fuzz/seed.json\"; step 2; save corpus/workspace/treeless.lab
    sweep game=rps link=poly,exp partitions=0,1 iterations=2 out=corpus/results/sweep.csv"

for target in "$@"; do
    echo "== $target"
    FUZZ_TARGET=$target ./fuzz "corpus/$target" -max_total_time="$seconds" -timeout=60 \
        -max_len="$([ "$target" = commands ] && echo 120 || echo 8000)" -rss_limit_mb=4096 \
        -verbosity=0 -print_final_stats=1
done
