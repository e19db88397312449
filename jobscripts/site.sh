# shellcheck shell=bash disable=SC2034
# Everything that differs from one cluster to the next. Edit this file, or put your changes in a file of
# your own and name it in the environment variable FIZEAU_SITE.

# Left empty, these are the cluster's defaults.
account=""
partition=""

# Further options for every job, such as (--qos=normal --ntasks-per-node=64).
sbatch_options=()

# Runs at the start of every job.
load_modules() {
  : # module load gcc openmpi petsc hdf5
}

# How ranks are started. "mpirun -n {ranks}" works too.
launcher="srun --mpi=pmix --distribution=block,Pack -n {ranks}"

# The solver. Left empty: the one that belongs to these scripts, else the one on PATH.
program="${FIZEAU:-}"

# For scaling studies: a Python that has NumPy, SciPy, Matplotlib, h5py and xarray.
python=/usr/bin/python3

# Seconds of the time limit that the solver does not get, for starting and ending the ranks.
margin=30

# A requeueing run gives up after this many allocations.
most_allocations=100
