#include "grid/decomposition.hpp"

#include <petscdmda.h>

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>

#include "grid/collective.hpp"
#include "grid/petsc.hpp"

namespace fizeau {
namespace {

void check_cuts(const Grid& grid, const Cuts& cuts, int ranks) {
  for (int axis = 0; axis < 3; ++axis) {
    const auto& along = cuts[axis];
    if (along.size() < 2 || along.front() != 0 || along.back() != grid.points().high[axis] ||
        std::ranges::adjacent_find(along, std::greater_equal{}) != along.end()) {
      throw std::invalid_argument("the cuts do not divide the grid into blocks");
    }
  }
  if (IndexBox{{}, process_grid(cuts)}.count() != ranks) {
    throw std::invalid_argument("the cuts do not give one block to each rank");
  }
}

// Where a DMDA puts this rank. It has one point for each block: a DMDA over the cells would build index maps
// as large as the fields, and its 32-bit indices could not count a large grid.
Index place_in_dmda(MPI_Comm comm, const Index& blocks) {
  const auto x = static_cast<PetscInt>(blocks[0]);
  const auto y = static_cast<PetscInt>(blocks[1]);
  const auto z = static_cast<PetscInt>(blocks[2]);
  const char* doing = "laying out the blocks";
  Owned<DM, DMDestroy> dmda;
  check_petsc(DMDACreate3d(comm, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_BOX, x, y,
                           z, x, y, z, 1, 0, nullptr, nullptr, nullptr, dmda.address()),
              doing);
  check_petsc(DMSetUp(dmda.get()), doing);
  DMDALocalInfo local{};
  check_petsc(DMDAGetLocalInfo(dmda.get(), &local), doing);
  return {local.xs, local.ys, local.zs};
}

}  // namespace

Index process_grid(const Cuts& cuts) {
  return {std::ssize(cuts[0]) - 1, std::ssize(cuts[1]) - 1, std::ssize(cuts[2]) - 1};
}

IndexBox block_at(const Cuts& cuts, const Index& place) {
  IndexBox block;
  for (int axis = 0; axis < 3; ++axis) {
    block.low[axis] = cuts[axis][place[axis]];
    block.high[axis] = cuts[axis][place[axis] + 1];
  }
  return block;
}

std::vector<IndexBox> blocks_of(const Cuts& cuts) {
  const Index count = process_grid(cuts);
  std::vector<IndexBox> blocks;
  for (std::int64_t n = 0; n < count[0] * count[1] * count[2]; ++n) {
    blocks.push_back(block_at(cuts, {n % count[0], n / count[0] % count[1], n / count[0] / count[1]}));
  }
  return blocks;
}

IndexBox with_ghosts(const Grid& grid, const IndexBox& block, const Index& ghosts) {
  Index beyond{};
  for (int axis = 0; axis < 3; ++axis) beyond[axis] = grid.periodic(axis) ? ghosts[axis] : 0;
  return intersect(grow(block, ghosts), grow(grid.points(), beyond));
}

Decomposition::Decomposition(MPI_Comm comm, const Grid& grid, Cuts cuts)
    : comm_(comm), rank_(rank_in(comm)), ranks_(size_of(comm)), grid_(grid), cuts_(std::move(cuts)) {
  check_cuts(grid_, cuts_, ranks_);
  const IndexBox blocks{{}, process_grid(cuts_)};
  const Index place = place_in_dmda(comm, blocks.high);
  places_.resize(ranks_);
  check_mpi(MPI_Allgather(place.data(), 3, MPI_INT64_T, places_.data(), 3, MPI_INT64_T, comm),
            "sharing the layout");
  ranks_by_place_.resize(ranks_);
  for (int rank = 0; rank < ranks_; ++rank) ranks_by_place_[blocks.offset(places_[rank])] = rank;
  owned_ = owned_by(rank_);
}

int Decomposition::rank_at(const Index& place) const {
  return ranks_by_place_[IndexBox{{}, process_grid(cuts_)}.offset(place)];
}

}  // namespace fizeau
