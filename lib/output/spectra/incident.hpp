// What a source sends in, for monitors that normalise to it.
#pragma once

#include <vector>

#include "model/problem.hpp"
#include "output/sampling/surface.hpp"

namespace fizeau::output {

// |E|^2 for the Fourier transform of the source's waveform over the first `steps` steps.
std::vector<double> squared_spectrum(const Problem& problem, const Source& source,
                                     const std::vector<double>& frequencies, Step steps);

// What a flux monitor is normalised to: a beam's power; a plane wave's power through a plane, or its
// intensity for a box. These are the grid's own, so that R + T = 1 at any resolution.
std::vector<double> incident_flux(const Problem& problem, const Source& source, const NodeBox& monitor,
                                  const std::vector<double>& frequencies, Step steps);

// Whether that is a power, and not an intensity.
bool incident_is_power(const Source& source, const NodeBox& monitor);

}  // namespace fizeau::output
