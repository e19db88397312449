// The split of the grid over the ranks, as a PETSc DMDA lays it out.
#pragma once

#include <mpi.h>

#include <array>
#include <vector>

#include "model/grid.hpp"

namespace fizeau {

// For each axis, the ascending boundaries of the blocks, from 0 to Grid::points().high.
using Cuts = std::array<std::vector<std::int64_t>, 3>;

// How many blocks there are along each axis.
Index process_grid(const Cuts& cuts);
IndexBox block_at(const Cuts& cuts, const Index& place);
// All of them, x fastest.
std::vector<IndexBox> blocks_of(const Cuts& cuts);
// A block with ghost layers. They stop at walls, and run on past the ends of a periodic axis.
IndexBox with_ghosts(const Grid& grid, const IndexBox& block, const Index& ghosts);

class Decomposition {
 public:
  // Collective. The product of the numbers of blocks is the size of `comm`.
  Decomposition(MPI_Comm comm, const Grid& grid, Cuts cuts);

  MPI_Comm comm() const { return comm_; }
  int rank() const { return rank_; }
  int ranks() const { return ranks_; }
  const Grid& grid() const { return grid_; }
  const Cuts& cuts() const { return cuts_; }
  const IndexBox& owned() const { return owned_; }
  IndexBox owned_by(int rank) const { return block_at(cuts_, places_[rank]); }
  IndexBox padded(const Index& ghosts) const { return with_ghosts(grid_, owned_, ghosts); }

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
  IndexBox owned_;
};

}  // namespace fizeau
