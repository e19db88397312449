// E from D and B, or H from B and D, on one plane.
#pragma once

#include "solver/step/workspace.hpp"

namespace fizeau {

// Reads the flux densities as they stand, on this plane and, if its medium is coupled, on those beside
// it. A uniform plane is only viewed, unless it must be `stored`. The off-diagonal terms are kept as `skew`.
template <class Real>
void constitute(Workspace<Real>& work, std::int64_t plane, Stage skew, bool stored, Made<Real>& field);

// Adds the magnetoelectric terms of a vector of the other kind, given on the planes below, here and above.
template <class Real>
void add_drag(Workspace<Real>& work, std::int64_t plane, const std::array<Vector<Real>, 3>& opposite,
              Made<Real>& field);

// Turns the field into the flux of the paper's scheme: E* + v B or H* + v D, taken upwind.
template <class Real>
void add_upwind(Workspace<Real>& work, std::int64_t plane, Made<Real>& field);

}  // namespace fizeau
