#!/bin/bash
# A job array with one run for each case, into DIR/1, DIR/2, ... A case is a list of overrides:
#   jobscripts/submit sweep DECK DIR 'constants.v=0.1' 'constants.v=0.2; grid.resolution=80' [SOLVER OPTION...]
#SBATCH --job-name=fizeau-sweep
#SBATCH --time=01:00:00

# shellcheck source-path=SCRIPTDIR source=common.sh
source "${FIZEAU_JOBSCRIPTS:-jobscripts}/common.sh" || exit 2
prepare

task=${SLURM_ARRAY_TASK_ID:-0}
split_sweep "$@"
((task >= 1 && task <= ${#cases[@]})) || refuse "Submit this job with --array=1-${#cases[@]}."

overrides=()
IFS=';' read -ra settings <<<"${cases[task - 1]//$'\n'/;}"
for setting in "${settings[@]}"; do
  IFS='=' read -r key value <<<"$setting"
  key=${key//[[:space:]]/}
  if [[ -n $key$value ]]; then overrides+=("--$key=$value"); fi
done

printf 'Case %s: %s\n' "$task" "${cases[task - 1]}"
solve "$1" "$2/$task" "${overrides[@]}" "${options[@]}"
