#include "output/incident.hpp"

#include <cmath>
#include <complex>
#include <numbers>

#include "model/waveform.hpp"

namespace fizeau {
namespace {

constexpr double pi = std::numbers::pi;

// What the solver's difference makes of the wavenumber q, and its slope. Both in radians per cell.
double difference(double q, int order) {
  return order == 4 ? 2.25 * std::sin(q / 2) - std::sin(1.5 * q) / 12 : 2 * std::sin(q / 2);
}
double difference_slope(double q, int order) {
  return order == 4 ? 1.125 * std::cos(q / 2) - std::cos(1.5 * q) / 8 : std::cos(q / 2);
}

// The Poynting vector that the grid gives a plane wave, over the exact one's length. It falls short by the
// square of the spacing, which would show in R + T.
Vec3 grid_poynting(const Problem& problem, const Vec3& direction, double frequency) {
  const Grid& grid = problem.grid;
  const int order = problem.method.order;
  const double wanted = Background(problem).index * 2 * std::sin(pi * frequency * grid.dt()) / grid.courant;
  Vec3 poynting = direction;
  double wavenumber = wanted;
  for (int newton = 0; newton < 8 && wanted != 0; ++newton) {
    Vec3 seen;
    for (int axis = 0; axis < 3; ++axis) seen[axis] = difference(wavenumber * direction[axis], order);
    for (int axis = 0; axis < 3; ++axis) {
      poynting[axis] = seen[axis] / norm(seen) * difference_slope(wavenumber * direction[axis], order);
    }
    wavenumber += (wanted - norm(seen)) / dot(poynting, direction);
  }
  return poynting;
}

}  // namespace

Background::Background(const Problem& problem) {
  const Material& medium = problem.materials[problem.background];
  index = std::sqrt(medium.epsilon({}, 0) * medium.mu({}, 0));
  impedance = medium.mu({}, 0) / index;
}

std::vector<double> incident_intensity(const Problem& problem, const Source& source,
                                       const std::vector<double>& frequencies, Step steps) {
  const double dt = problem.grid.dt();
  // Horner's rule, forwards in time: that leaves out a phase, which the intensity does not need.
  std::vector<std::complex<double>> turns;
  for (const double frequency : frequencies) turns.push_back(std::polar(1.0, -2 * pi * frequency * dt));
  std::vector<std::complex<double>> sums(frequencies.size());
  for (Step step = 0; step < steps; ++step) {
    const double field = source.amplitude * value(source.waveform, problem.grid.time(Kind::electric, step));
    for (std::size_t f = 0; f < sums.size(); ++f) sums[f] = sums[f] * turns[f] + field * dt;
  }
  const double impedance = Background(problem).impedance;
  std::vector<double> intensities;
  for (const std::complex<double>& sum : sums) intensities.push_back(std::norm(sum) / impedance);
  return intensities;
}

double incident_share(const Problem& problem, const Source& source, const NodeBox& monitor,
                      double frequency) {
  const Grid& grid = problem.grid;
  if (const auto* beam = std::get_if<GaussianBeam>(&source.form)) {
    return norm(grid_poynting(problem, beam->direction, frequency)) *
           std::pow(beam->waist * std::sqrt(pi / 2), grid.dimensions - 1);
  }
  const auto& wave = std::get<PlaneWave>(source.form);
  const Vec3 poynting = grid_poynting(problem, wave.direction, frequency);
  if (!monitor.normal) return norm(poynting);
  const Box plane = monitor.bounds(grid);
  double share = std::abs(poynting[*monitor.normal]);
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (axis != *monitor.normal) share *= plane.high[axis] - plane.low[axis];
  }
  return share;
}

bool shares_power(const Source& source, const NodeBox& monitor) {
  return monitor.normal || std::holds_alternative<GaussianBeam>(source.form);
}

}  // namespace fizeau
