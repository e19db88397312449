#!/bin/bash
# Weak scaling: a grid that is refined with the ranks, on 1, 2, 4, ... of the job's tasks.
#   jobscripts/submit --ntasks=256 weak DECK DIR [OPTION of python3 -m fizeau scaling...]
#SBATCH --job-name=fizeau-weak
#SBATCH --time=01:00:00
#SBATCH --exclusive

# shellcheck source-path=SCRIPTDIR source=common.sh
source "${FIZEAU_JOBSCRIPTS:-jobscripts}/common.sh" || exit 2
prepare
study weak "$@"
