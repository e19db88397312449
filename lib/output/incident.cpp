#include "output/incident.hpp"

#include <cmath>
#include <complex>
#include <numbers>

#include "model/incident.hpp"
#include "model/waveform.hpp"

namespace fizeau::output {

std::vector<double> squared_spectrum(const Problem& problem, const Source& source,
                                     const std::vector<double>& frequencies, Step steps) {
  const double dt = problem.grid.dt();
  // Horner's rule, forwards in time: that leaves out a phase, which the square does not need.
  std::vector<std::complex<double>> turns;
  for (const double frequency : frequencies)
    turns.push_back(std::polar(1.0, -2 * std::numbers::pi * frequency * dt));
  std::vector<std::complex<double>> sums(frequencies.size());
  for (Step step = 0; step < steps; ++step) {
    const double field = source.amplitude * value(source.waveform, problem.grid.time(Kind::electric, step));
    for (std::size_t f = 0; f < sums.size(); ++f) sums[f] = sums[f] * turns[f] + field * dt;
  }
  std::vector<double> squares;
  squares.reserve(sums.size());
  for (const std::complex<double>& sum : sums) squares.push_back(std::norm(sum));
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
