#!/bin/bash
# A run that ParaView Catalyst draws as it goes, into DIR/catalyst/.
#   jobscripts/submit --ntasks=64 insitu DECK DIR [--catalyst.live=HOST:PORT] [SOLVER OPTION...]
#SBATCH --job-name=fizeau-insitu
#SBATCH --time=01:00:00

# shellcheck source-path=SCRIPTDIR source=common.sh
source "${FIZEAU_JOBSCRIPTS:-jobscripts}/common.sh" || exit 2
prepare

# Any key turns Catalyst on, for a deck that does not ask for it.
if ! { tr -d '\0' <"${1:-/dev/null}" && echo "$*"; } | grep -aiE '^[^#;]*\[ *catalyst *\]|--catalyst\.' >/dev/null; then
  set -- "$@" --catalyst.every_steps=20
fi
solve "$@"
