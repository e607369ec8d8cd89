#!/bin/bash
# One sweep as a Slurm job array; docs/sweeps.md has the details.
#
#   sbatch --array=1-8 sweep.slurm 8 shards --field -1:-10:10 --diffusion 0.01:1:9:log
#   streamer-evans merge shards/*.csv --out sweep.csv
#
# The arguments are the number of shards, a folder for them, and those of `sweep`. To repeat
# shards 3 and 7, submit the same line with --array=3,7. They resume where they stopped.
#
#SBATCH --job-name=streamer-evans
#SBATCH --output=streamer-evans-%A_%a.log
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=04:00:00
#SBATCH --requeue
set -euo pipefail

shards=${1:?give the number of shards}
folder=${2:?give a folder for the shards}
shard=${SLURM_ARRAY_TASK_ID:?submit this script with sbatch --array=1-N}
shift 2

export RAYON_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
mkdir -p "$folder"
# Status 1 may mean that some rows hold a reason in place of an enclosure, which is no failure of
# the job. But it may mean much else, so only the summary tells that the shard is complete.
status=0
summary=$("${STREAMER_EVANS:-streamer-evans}" sweep "$@" --shard "$shard/$shards" --out "$folder/$shard.csv" --json) ||
    status=$?
echo "$summary"
[ "$status" -le 1 ] || exit "$status"
grep -q '^  "complete": true' <<<"$summary" || {
    echo "shard $shard/$shards is not complete" >&2
    exit 1
}
