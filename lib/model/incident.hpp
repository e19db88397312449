// What sources put into a run, for those who normalise to it or wait for its end.
#pragma once

#include <vector>

#include "model/problem.hpp"

namespace fizeau {

// Re(E x conj(H)) of a plane-wave source whose amplitude times spectrum is 1, at each cyclic frequency, as
// the grid carries it. It is zero below the cut-off that a Bloch vector sets.
std::vector<Vec3> plane_wave_poynting(const Problem& problem, const Source& source,
                                      const std::vector<double>& frequencies);
// The integral of the same over a beam's launch plane.
std::vector<double> beam_power(const Problem& problem, const Source& source,
                               const std::vector<double>& frequencies);

// The Bloch vector with which a plane wave that fills periodic axes has its direction at the peak of its
// spectrum. Along the other axes it is zero.
Vec3 matching_bloch(const Problem& problem, const Source& source);

// After this time the source puts nothing more into the run. Infinite if it never stops.
double source_end(const Problem& problem, const Source& source);

}  // namespace fizeau
