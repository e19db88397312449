#include "grid/dmda.hpp"

#include <petscdmda.h>

#include <algorithm>

#include "grid/collective.hpp"
#include "grid/petsc.hpp"
#include "grid/placement.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace fizeau {
namespace {

constexpr const char* splitting = "splitting the grid";
constexpr double map_bytes_per_point = 5 * sizeof(PetscInt);  // at the peak of DMSetUp
constexpr double negligible_bytes = 8e6;

DmdaShape coarsened(const Grid& grid, const Cuts& cuts, const Index& ghosts, std::int64_t factor) {
  DmdaShape shape{.coarsening = factor,
                  .cuts = {{{0}, {0}, {0}}},
                  .stencil_width = (std::ranges::max(ghosts) + factor - 1) / factor};
  for (int axis = 0; axis < 3; ++axis) {
    const bool has_ghosts = cuts[axis].size() > 2 || grid.periodic(axis) || grid.dimensions == 1;
    for (std::size_t n = 1; n < cuts[axis].size(); ++n) {
      const std::int64_t width = (cuts[axis][n] - cuts[axis][n - 1] + factor - 1) / factor;
      shape.cuts[axis].push_back(shape.cuts[axis].back() + width);
      if (grid.has_axis(axis) && has_ghosts) shape.stencil_width = std::min(shape.stencil_width, width);
    }
  }
  return shape;
}

bool countable(const Grid& grid, const DmdaShape& shape) {
  double points = 1;
  for (int axis = 0; axis < 3; ++axis) {
    points *= static_cast<double>(shape.points()[axis] + (grid.periodic(axis) ? 2 * shape.stencil_width : 0));
  }
  return points <= static_cast<double>(std::numeric_limits<PetscInt>::max());
}

std::vector<std::int64_t> widths_of(const std::vector<std::int64_t>& cuts) {
  std::vector<std::int64_t> widths;
  for (std::size_t n = 1; n < cuts.size(); ++n) widths.push_back(cuts[n] - cuts[n - 1]);
  return widths;
}

// On the rank with the largest block.
double map_bytes(const DmdaShape& shape) {
  double bytes = map_bytes_per_point;
  for (const auto& cuts : shape.cuts) bytes *= static_cast<double>(std::ranges::max(widths_of(cuts)));
  return bytes;
}

// PETSc's axes are those that the grid has: in 2D its x is our y.
void describe(DM dmda, const Grid& grid, const DmdaShape& shape) {
  std::array<PetscInt, 3> points{1, 1, 1};
  std::array<PetscInt, 3> blocks{1, 1, 1};
  std::array<DMBoundaryType, 3> boundaries{DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE};
  std::array<std::vector<PetscInt>, 3> widths;
  for (int n = 0; n < grid.dimensions; ++n) {
    const int axis = grid.first_axis() + n;
    points[n] = static_cast<PetscInt>(shape.points()[axis]);
    for (const auto width : widths_of(shape.cuts[axis])) widths[n].push_back(static_cast<PetscInt>(width));
    blocks[n] = static_cast<PetscInt>(widths[n].size());
    if (grid.periodic(axis)) boundaries[n] = DM_BOUNDARY_PERIODIC;
  }
  const auto ranges = [&](int n) { return n < grid.dimensions ? widths[n].data() : nullptr; };
  check_petsc(DMSetDimension(dmda, grid.dimensions), splitting);
  check_petsc(DMDASetSizes(dmda, points[0], points[1], points[2]), splitting);
  check_petsc(DMDASetNumProcs(dmda, blocks[0], blocks[1], blocks[2]), splitting);
  check_petsc(DMDASetOwnershipRanges(dmda, ranges(0), ranges(1), ranges(2)), splitting);
  check_petsc(DMDASetBoundaryType(dmda, boundaries[0], boundaries[1], boundaries[2]), splitting);
  check_petsc(DMDASetDof(dmda, 1), splitting);  // the components share their ranges, and a dof costs indices
  check_petsc(DMDASetStencilType(dmda, DMDA_STENCIL_BOX), splitting);
  check_petsc(DMDASetStencilWidth(dmda, static_cast<PetscInt>(shape.stencil_width)), splitting);
}

// The grid's index at a point of the DMDA, which may lie beyond the ends of a periodic axis.
std::int64_t grid_index(const Cuts& cuts, const DmdaShape& shape, int axis, std::int64_t point) {
  const auto& coarse = shape.cuts[axis];
  const std::int64_t periods = floor_div(point, coarse.back());
  point -= periods * coarse.back();
  const auto block = std::ranges::upper_bound(coarse, point) - coarse.begin() - 1;
  return periods * cuts[axis].back() + cuts[axis][block] + (point - coarse[block]) * shape.coarsening;
}

DmdaRanges read_ranges(MPI_Comm comm, const Grid& grid, const Cuts& cuts, const DmdaShape& shape) {
  Owned<DM, DMDestroy> dmda;
  check_petsc(DMDACreate(comm, dmda.address()), splitting);
  describe(dmda.get(), grid, shape);
  check_petsc(DMSetUp(dmda.get()), splitting);
  const auto box_from = [&](const auto& get_corners) {
    std::array<PetscInt, 3> low{};
    std::array<PetscInt, 3> size{};
    check_petsc(get_corners(dmda.get(), low.data(), &low[1], &low[2], size.data(), &size[1], &size[2]),
                splitting);
    IndexBox box = grid.points();
    for (int n = 0; n < grid.dimensions; ++n) {
      const int axis = grid.first_axis() + n;
      box.low[axis] = grid_index(cuts, shape, axis, low[n]);
      box.high[axis] = grid_index(cuts, shape, axis, std::int64_t{low[n]} + size[n]);
    }
    return box;
  };
  return {box_from(DMDAGetCorners), box_from(DMDAGetGhostCorners), shape.stencil_width};
}

}  // namespace

DmdaShape dmda_shape(const Grid& grid, const Cuts& cuts, const DmdaSettings& settings) {
  DmdaShape shape = coarsened(grid, cuts, settings.ghosts, 1);
  const bool counted = countable(grid, shape);
  if (counted && map_bytes(shape) <= settings.bytes_per_rank + negligible_bytes) return shape;
  do {
    shape = coarsened(grid, cuts, settings.ghosts, 2 * shape.coarsening);
  } while (!countable(grid, shape) || map_bytes(shape) > negligible_bytes);
  shape.limit = counted ? DmdaShape::Limit::memory : DmdaShape::Limit::indices;
  return shape;
}

DmdaRanges dmda_ranges(MPI_Comm comm, const Grid& grid, const Cuts& cuts, const DmdaSettings& settings) {
  // A DMDA hands its blocks out in the order of the ranks, so the ranks are put in the order of the blocks.
  const Index blocks = process_grid(cuts);
  const int block = block_of_rank(blocks, node_brick(grid, blocks, settings.ranks_per_node), rank_in(comm));
  Owned<MPI_Comm, MPI_Comm_free> ordered;
  check_mpi(MPI_Comm_split(comm, 0, block, ordered.address()), splitting);
  const DmdaRanges ranges = read_ranges(ordered.get(), grid, cuts, dmda_shape(grid, cuts, settings));
#ifdef __GLIBC__
  malloc_trim(0);  // or the freed maps stay resident beside the fields
#endif
  return ranges;
}

}  // namespace fizeau
