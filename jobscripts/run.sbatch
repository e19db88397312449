#!/bin/bash
# One run. It stops with a checkpoint and status 75 if the time limit comes first.
#   jobscripts/submit --ntasks=64 run DECK DIR [SOLVER OPTION...]
#SBATCH --job-name=fizeau-run
#SBATCH --time=01:00:00

# shellcheck source-path=SCRIPTDIR source=common.sh
source "${FIZEAU_JOBSCRIPTS:-jobscripts}/common.sh" || exit 2
prepare
solve "$@"
