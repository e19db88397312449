#!/bin/bash
# A run that goes back into the queue at each time limit, until it is finished.
#   jobscripts/submit --ntasks=64 --time=04:00:00 requeue DECK DIR [SOLVER OPTION...]
#SBATCH --job-name=fizeau-requeue
#SBATCH --time=01:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source-path=SCRIPTDIR source=common.sh
source "${FIZEAU_JOBSCRIPTS:-jobscripts}/common.sh" || exit 2
prepare

allocation=$((${SLURM_RESTART_COUNT:-0} + 1))
echo "Allocation $allocation of job $SLURM_JOB_ID"

# --overwrite replaces an earlier run, but not the part of this one that is already done.
arguments=()
mode=--restart
for word; do
  if [[ $word != --overwrite && $word != --restart ]]; then arguments+=("$word"); fi
  if [[ $word == --overwrite ]] && ((allocation == 1)); then mode=--overwrite; fi
done

status=0
solve "${arguments[@]}" "$mode" || status=$?

# A job that was cancelled also ends with 75, and must stay cancelled.
if ((status == 75)) && [[ $(job_field %T) != @(CANCELLED|COMPLETING) ]]; then
  if ((allocation < most_allocations)); then
    scontrol requeue "$SLURM_JOB_ID"
  else
    echo "Not finished after $allocation allocations. Submit the job again to go on." >&2
  fi
fi
exit "$status"
