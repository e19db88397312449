// Removes what a moving surface shifts up to the shortest waves of the grid:
//
//   D -= curl (sum over axes of d2 chi d2) curl E* / 64,    and the same for B and H*,
//
// where d2 is the second difference along an axis. E* and H* are continuous across the surface, so the jump
// in D and B is left alone. It is a sixth difference, and being a curl it makes no charge.
#pragma once

#include "solver/step/workspace.hpp"

namespace fizeau {

// Due for each damped plane in ascending order, before its field is made.
template <class Real>
void damp(Workspace<Real>& work, std::int64_t plane);

}  // namespace fizeau
