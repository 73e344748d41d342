#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
#SBATCH --job-name=regretlab
#SBATCH --array=1-10
#SBATCH --cpus-per-task=2
#SBATCH --mem=1G
#SBATCH --time=01:00:00
#
# One shard of a sweep for each task of a Slurm job array. Submit it with `sbatch slurm.sh`, and
# then merge with: regretlab -c 'report shard-*.csv'
# A task that ran out of time resumes when submitted again, as in `sbatch --array=3 slurm.sh`.
set -eu
shards=10 # the size of the whole array, even when only a part is submitted

"${REGRETLAB:-regretlab}" -c "sweep game=leduc link=poly,exp p=1.5,2 temperature=0.1,1 \
    partitions=20,30,40,50 seed=1..5 iterations=${ITERATIONS:-100k} \
    threads=$SLURM_CPUS_PER_TASK shard=$SLURM_ARRAY_TASK_ID/$shards \
    out=shard-$SLURM_ARRAY_TASK_ID.csv"
