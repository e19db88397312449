// How much of each material the samples of a tile hold, and across which surface they are mixed.
#pragma once

#include "solver/coefficients/level_set.hpp"
#include "solver/coefficients/ramp.hpp"

namespace fizeau {

struct Conductor {
  Values depth;    // in the smooth ones, in cells
  Values advance;  // how fast that grows
  Values moves;    // 1 if the surface that it is measured from does
  ByAxis shorted;  // 1 where E along the axis is held at zero by one too thin to be smoothed
};

struct Mixture {
  // For each of the neighbourhood's dielectrics. At rest there is no sharpening.
  std::vector<Values> share;
  std::vector<Values> sharpening;
  // Of the surface that matters most to a sample. Where none does, z and 0.
  ByAxis normal;
  Values speed;
  std::shared_ptr<Conductor> conductor;  // if the neighbourhood has any
};

// Looks at the surfaces from elsewhere than the samples.
struct Displacement {
  double steps_ago = 0;
  double cells = 0;  // along the axis
  int axis = 2;
};

// The depth of a point that is so displaced, in cells.
struct Depth {
  Depth(const Grid& grid, const Surface& surface, const Displacement& by)
      : faces(surface.faces),
        per_cell(1 / grid.spacing),
        ago(by.steps_ago * grid.courant),
        cells(by.cells),
        normal(surface.faces->normal[by.axis].data()) {}
  double operator()(int i) const {
    return faces->depth[i] * per_cell + (ago * faces->speed[i] + cells * normal[i]);
  }

  const Faces* faces;
  double per_cell, ago, cells;
  const double* normal;
};

// The weight of all that lies behind a face at some depth.
template <bool moves, bool staircase>
Weight ramp(const Faces& faces, int i, double depth, double courant) {
  if constexpr (staircase) return {depth > 0 ? 1.0 : 0.0, 0};
  if constexpr (!moves)
    return {resting_ramp(depth, faces.normal[0][i], faces.normal[1][i], faces.normal[2][i]), 0};
  // A front that crosses more than a cell in a step keeps its width in steps instead.
  return moving_ramp(depth / greater(std::abs(faces.speed[i]) * courant, 1));
}

// Lays the surfaces over each other in the deck's order.
void mix(const Problem& problem, const Neighbourhood& near, const std::vector<Surface>& surfaces, int lanes,
         const Displacement& by, Mixture& mixture);

// Gives one sample the exact shares of parallel surfaces that move together, which hide each other wholly or
// not at all. `buried` says that it lay in a conductor at first.
void stack(const Grid& grid, const Neighbourhood& near, const std::vector<Surface>& surfaces, int lane,
           const Displacement& by, int under, bool buried, Mixture& mixture);

void find_conductor(const Problem& problem, int under, const std::vector<Surface>& surfaces, int lanes,
                    const Displacement& by, Conductor& conductor);

// Where a material stands among the dielectrics.
inline int place_of(const Neighbourhood& near, int material) {
  return static_cast<int>(std::ranges::find(near.dielectrics, material) - near.dielectrics.begin());
}

}  // namespace fizeau
