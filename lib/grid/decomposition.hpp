// The split of the grid over the ranks, as a PETSc DMDA lays it out.
#pragma once

#include <mpi.h>

#include <vector>

#include "grid/dmda.hpp"

namespace fizeau {

class Decomposition {
 public:
  // Collective. The product of the numbers of blocks is the size of `comm`.
  Decomposition(MPI_Comm comm, const Grid& grid, Cuts cuts, const DmdaSettings& settings = {});

  MPI_Comm comm() const { return comm_; }
  int rank() const { return rank_; }
  int ranks() const { return ranks_; }
  const Grid& grid() const { return grid_; }
  const Cuts& cuts() const { return cuts_; }
  const IndexBox& owned() const { return ranges_.owned; }
  IndexBox owned_by(int rank) const { return block_at(cuts_, places_[rank]); }
  IndexBox padded(const Index& ghosts) const;

  // A block's place in the process grid, and the rank that has the block at a place.
  const Index& place_of(int rank) const { return places_[rank]; }
  int rank_at(const Index& place) const;

 private:
  MPI_Comm comm_;
  int rank_ = 0;
  int ranks_ = 1;
  Grid grid_;
  Cuts cuts_;
  std::vector<Index> places_;
  std::vector<int> ranks_by_place_;
  DmdaRanges ranges_;
};

}  // namespace fizeau
