// The damping of damping.hpp for a 3D band whose planes are each uniform.
//
// Plane by plane, its stages would pass a dozen times over more data than the cache holds. Here the whole
// band is one job of the backlog, done a row at a time, with the same bits.
#pragma once

#include "solver/step/workspace.hpp"

namespace fizeau {

// If the band that starts at `first` is such a one, damps all of it. Returns the end of what it has damped.
// `lag` is that of the half step before.
template <class Real>
std::int64_t damp_flat_front(Workspace<Real>& work, std::int64_t first, std::int64_t lag);

}  // namespace fizeau
