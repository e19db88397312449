// The PETSc DMDA that gives each rank its range of the grid.
#pragma once

#include <mpi.h>

#include <limits>

#include "grid/cuts.hpp"

namespace fizeau {

struct DmdaSettings {
  Index ghosts{};
  // What the fullest rank is going to hold. The DMDA's index maps must not raise that peak.
  double bytes_per_rank = std::numeric_limits<double>::infinity();
  // This many consecutive ranks get neighbouring blocks.
  int ranks_per_node = 1;
};

struct DmdaShape {
  // Why it has fewer points than the grid, if it has.
  enum class Limit { none, indices, memory };

  Limit limit = Limit::none;
  std::int64_t coarsening = 1;  // grid points to one of its own along each axis; fewer at the end of a block
  Cuts cuts;                    // in its own points
  // The deepest ghosts, but no more than a block or a period holds: PETSc refuses that, on some ranks only.
  std::int64_t stencil_width = 0;

  Index points() const { return {cuts[0].back(), cuts[1].back(), cuts[2].back()}; }
};

// Needs neither communication nor a running PETSc.
DmdaShape dmda_shape(const Grid& grid, const Cuts& cuts, const DmdaSettings& settings);

// In the grid's indices.
struct DmdaRanges {
  IndexBox owned;
  IndexBox ghosted;
  std::int64_t stencil_width = 0;
};

// Collective. Sets the DMDA up, shows it on -dm_view, reads this rank's ranges, and frees it again.
DmdaRanges dmda_ranges(MPI_Comm comm, const Grid& grid, const Cuts& cuts, const DmdaSettings& settings);

}  // namespace fizeau
