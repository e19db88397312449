// Which surfaces come near which cells during one epoch.
//
// An octree over the whole grid is refined only where a surface may come, so the work goes with the
// surface. The tree and the epochs are the same on every rank, and so is what a cell is told.
#pragma once

#include <memory>
#include <vector>

#include "model/problem.hpp"
#include "solver/features.hpp"

namespace fizeau {

struct Nearby {
  int object = 0;
  double reach = 0;  // in cells: farther surfaces do not count
  friend bool operator==(const Nearby&, const Nearby&) = default;
};

struct Region {
  IndexBox box;
  Index shift{};             // cell - shift lies in the domain, along the axes on which anything varies
  int material = 0;          // under the nearby objects
  std::vector<Nearby> near;  // in the deck's order
  friend bool operator==(const Region&, const Region&) = default;
};

// Regions that tile each of a range of planes. Their boxes leave out the axis across the planes.
struct Stratum {
  std::int64_t first_plane = 0;
  std::vector<Region> regions;
};

// Cells from a moving surface within which the damping acts.
inline constexpr double damping_reach = 8;
// And within which its stencils read and write.
constexpr double damping_extent(int order) {
  return damping_reach + (order == 4 ? 3 : 2);
}

// In ascending order, covering `box`. A 1D grid is one plane, number 0.
std::vector<std::shared_ptr<const Stratum>> chart(const Problem& problem, const Features& features,
                                                  const IndexBox& box, Step epoch);

}  // namespace fizeau
