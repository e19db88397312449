#include "grid/decomposition.hpp"

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>

#include "grid/collective.hpp"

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

}  // namespace

Decomposition::Decomposition(MPI_Comm comm, const Grid& grid, Cuts cuts, const DmdaSettings& settings)
    : comm_(comm), rank_(rank_in(comm)), ranks_(size_of(comm)), grid_(grid), cuts_(std::move(cuts)) {
  check_cuts(grid_, cuts_, ranks_);
  const IndexBox blocks{{}, process_grid(cuts_)};
  ranges_ = dmda_ranges(comm, grid_, cuts_, settings);
  const Index place = place_holding(cuts_, ranges_.owned.low);
  places_.resize(ranks_);
  check_mpi(MPI_Allgather(place.data(), 3, MPI_INT64_T, places_.data(), 3, MPI_INT64_T, comm),
            "sharing the layout");
  ranks_by_place_.resize(ranks_);
  for (int rank = 0; rank < ranks_; ++rank) ranks_by_place_[blocks.offset(places_[rank])] = rank;
}

IndexBox Decomposition::padded(const Index& ghosts) const {
  Index within{};
  Index beyond{};
  for (int axis = 0; axis < 3; ++axis) {
    within[axis] = std::min(ghosts[axis], ranges_.stencil_width);
    beyond[axis] = ghosts[axis] - within[axis];
  }
  // Layers that a DMDA cannot have, because they reach past a neighbour or a period, go on from its own.
  return intersect(grow(intersect(grow(owned(), within), ranges_.ghosted), beyond),
                   with_ghosts(grid_, grid_.points(), ghosts));
}

int Decomposition::rank_at(const Index& place) const {
  return ranks_by_place_[IndexBox{{}, process_grid(cuts_)}.offset(place)];
}

}  // namespace fizeau
