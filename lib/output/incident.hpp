// What a source sends in, for monitors that normalise to it.
#pragma once

#include <vector>

#include "model/problem.hpp"
#include "output/surface.hpp"

namespace fizeau {

struct Background {
  explicit Background(const Problem& problem);
  double index;
  double impedance;
};

// |E|^2 / impedance for the source's Fourier transform over the first `steps` steps; a beam's is at its
// focus.
std::vector<double> incident_intensity(const Problem& problem, const Source& source,
                                       const std::vector<double>& frequencies, Step steps);

// What a flux monitor would read of the source alone, per unit of that intensity. For a plane, that is the
// power through it. For a box it is a beam's power, or a plane wave's intensity on the grid.
double incident_share(const Problem& problem, const Source& source, const NodeBox& monitor, double frequency);

// Whether that share is a power, and not an intensity.
bool shares_power(const Source& source, const NodeBox& monitor);

}  // namespace fizeau
