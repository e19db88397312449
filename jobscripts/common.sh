# shellcheck shell=bash
# What the job scripts share. Site settings are in site.sh.

set -euo pipefail

FIZEAU_JOBSCRIPTS=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
export FIZEAU_JOBSCRIPTS
# shellcheck source-path=SCRIPTDIR source=site.sh
source "$FIZEAU_JOBSCRIPTS/site.sh"
if [[ -n ${FIZEAU_SITE:-} ]]; then
  # shellcheck source=/dev/null
  source "$FIZEAU_SITE"
fi

refuse() {
  printf '%s\n' "$*" >&2
  exit 2
}

# Loads the modules and sets FIZEAU and FIZEAU_LAUNCHER, which the Python package reads too.
prepare() {
  set +u # module systems read unset variables
  load_modules
  set -u
  local own
  for own in "$FIZEAU_JOBSCRIPTS/../build/bin/fizeau" "$FIZEAU_JOBSCRIPTS/../../../bin/fizeau"; do
    if [[ -z $program && -x $own ]]; then program=$own; fi
  done
  FIZEAU=$(command -v -- "${program:-fizeau}") ||
    refuse "The solver '${program:-fizeau}' was not found: set 'program' in $FIZEAU_JOBSCRIPTS/site.sh."
  export FIZEAU FIZEAU_LAUNCHER=$launcher
}

# Prints the seconds of SLURM's [days-][hours:]minutes:seconds, and nothing for UNLIMITED.
to_seconds() {
  [[ $1 =~ ^(([0-9]+)-)?(([0-9]+):)?([0-9]+):([0-9]+)$ ]] || return 0
  local part=("${BASH_REMATCH[@]}")
  echo $((((10#${part[2]:-0} * 24 + 10#${part[4]:-0}) * 60 + 10#${part[5]}) * 60 + 10#${part[6]}))
}

# Prints one field of this job, in squeue's notation. The last task of an array shares its number with the
# whole array, so tasks are asked for by their index.
job_field() {
  local job=$SLURM_JOB_ID
  if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; fi
  squeue --noheader --jobs="$job" --format="$1" || true
}

# solve DECK DIR [OPTION...]: runs on all the job's tasks, and returns the solver's status. The solver stops
# with a checkpoint before the time limit, and on `scancel --batch --signal=USR1`.
solve() {
  (($# >= 2)) || refuse "A job needs a deck and an output folder."
  local deck=$1 folder=$2 start left
  shift 2
  [[ $deck != -* ]] || deck=./$deck
  read -ra start <<<"${launcher//\{ranks\}/${SLURM_NTASKS:-1}}"
  left=$(to_seconds "$(job_field %L)")
  if [[ -n $left && " $*" != *" --walltime"* ]]; then
    set -- --walltime="$((left > margin ? left - margin : 1))" "$@"
  fi

  "${start[@]}" "$FIZEAU" "$deck" --output="$folder" "$@" &
  local child=$! status signalled=yes
  trap 'signalled=yes; kill -USR1 "$child" 2>/dev/null || true' USR1
  # SLURM sends this to the ranks itself. Staying alive gives them the time to write their checkpoint.
  trap 'signalled=yes' TERM
  while [[ -n $signalled ]]; do
    signalled="" status=0
    wait "$child" || status=$?
  done
  trap - USR1 TERM
  return "$status"
}

# study strong|weak DECK DIR [OPTION...]: runs on 1, 2, 4, ... of the job's tasks, one after the other.
study() {
  (($# >= 3)) || refuse "A study needs a deck and an output folder."
  local kind=$1 deck=$2 folder=$3 ranks="" count
  shift 3
  for ((count = 1; count < ${SLURM_NTASKS:-1}; count *= 2)); do ranks+=$count,; done
  PYTHONPATH=$FIZEAU_JOBSCRIPTS/../postprocess${PYTHONPATH:+:$PYTHONPATH} \
    "$python" -m fizeau scaling "$kind" "$deck" --output="$folder" --ranks="$ranks${SLURM_NTASKS:-1}" "$@"
}

# split_sweep DECK DIR CASE... [OPTION...]: sets the arrays `cases` and `options`.
split_sweep() {
  cases=() options=("${@:3}")
  while ((${#options[@]} > 0)) && [[ ${options[0]} != -* ]]; do
    [[ ${options[0]} == *.*=* ]] || refuse "The case '${options[0]}' is not of the form section.key=value."
    cases+=("${options[0]}")
    options=("${options[@]:1}")
  done
  ((${#cases[@]} > 0)) || refuse "A sweep needs at least one case, such as constants.v=0.1."
}
