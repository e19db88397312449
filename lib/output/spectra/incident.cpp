#include "output/spectra/incident.hpp"

#include <cmath>
#include <numbers>

#include "base/vectors.hpp"
#include "model/incident.hpp"
#include "model/waveform.hpp"

namespace fizeau::output {

std::vector<double> squared_spectrum(const Problem& problem, const Source& source,
                                     const std::vector<double>& frequencies, Step steps) {
  const double dt = problem.grid.dt();
  // Horner's rule, forwards in time: that leaves out a phase, which the square does not need.
  const std::size_t count = frequencies.size();
  std::vector<double> cosines(count);
  std::vector<double> sines(count);
  for (std::size_t f = 0; f < count; ++f) {
    cosines[f] = std::cos(2 * std::numbers::pi * frequencies[f] * dt);
    sines[f] = -std::sin(2 * std::numbers::pi * frequencies[f] * dt);
  }
  std::vector<double> real(count);
  std::vector<double> imaginary(count);
  for (Step step = 0; step < steps; ++step) {
    const double term =
        source.amplitude * value(source.waveform, problem.grid.time(Kind::electric, step)) * dt;
    with_vectors([&](auto /*bytes*/) {
#pragma omp simd
      for (std::size_t f = 0; f < count; ++f) {
        const double turned = real[f] * cosines[f] - imaginary[f] * sines[f];
        imaginary[f] = real[f] * sines[f] + imaginary[f] * cosines[f];
        real[f] = turned + term;
      }
    });
  }
  std::vector<double> squares(count);
  for (std::size_t f = 0; f < count; ++f) squares[f] = real[f] * real[f] + imaginary[f] * imaginary[f];
  return squares;
}

std::vector<double> incident_flux(const Problem& problem, const Source& source, const NodeBox& monitor,
                                  const std::vector<double>& frequencies, Step steps) {
  std::vector<double> flux;
  if (std::holds_alternative<GaussianBeam>(source.form)) {
    flux = beam_power(problem, source, frequencies);
  } else {
    const Box bounds = monitor.bounds(problem.grid);
    double area = 1;
    for (int axis = problem.grid.first_axis(); axis < 3; ++axis) {
      if (axis != monitor.normal) area *= bounds.high[axis] - bounds.low[axis];
    }
    for (const Vec3& poynting : plane_wave_poynting(problem, source, frequencies)) {
      flux.push_back(monitor.normal ? std::abs(poynting[*monitor.normal]) * area : norm(poynting));
    }
  }
  const std::vector<double> spectrum = squared_spectrum(problem, source, frequencies, steps);
  for (std::size_t f = 0; f < flux.size(); ++f) flux[f] *= spectrum[f];
  return flux;
}

bool incident_is_power(const Source& source, const NodeBox& monitor) {
  return monitor.normal || std::holds_alternative<GaussianBeam>(source.form);
}

}  // namespace fizeau::output
