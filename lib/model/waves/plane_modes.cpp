#include "model/waves/plane_modes.hpp"

#include <cmath>
#include <numbers>

#include "model/interval.hpp"

namespace fizeau {
namespace {

using std::numbers::pi;

ComplexVec cross(const ComplexVec& a, const ComplexVec& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Vec3 unit_or(const Vec3& vector, const Vec3& fallback) {
  return norm(vector) > 1e-12 ? (1 / norm(vector)) * vector : fallback;
}

}  // namespace

Bandwidth angular_bandwidth(const Problem& problem, const Source& source, double level) {
  const double end = problem.grid.time(Kind::electric, problem.last_step + 1);
  const Bandwidth band = bandwidth(source.waveform, level, problem.grid.dt(), end);
  return {2 * pi * band.frequencies, 2 * pi * band.peak};
}

bool is_open(const Grid& grid, const Box& total_field, int axis, int side) {
  if (!grid.has_axis(axis)) return true;
  const Box domain = grid.bounds();
  const double inside =
      side == 0 ? total_field.low[axis] - domain.low[axis] : domain.high[axis] - total_field.high[axis];
  return inside < 0.5 * grid.spacing;
}

bool fills_period(const Grid& grid, const Box& total_field, int axis) {
  return grid.periodic(axis) && is_open(grid, total_field, axis, 0) && is_open(grid, total_field, axis, 1);
}

PlaneModes::PlaneModes(const Problem& problem, const Source& source) : waves_(problem) {
  const Grid& grid = problem.grid;
  const auto& wave = std::get<PlaneWave>(source.form);
  const Bandwidth spectrum = angular_bandwidth(problem, source, 1e-3);
  direction_ = wave.direction;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (!fills_period(grid, wave.total_field, axis)) continue;
    const double order = 2 * pi / width(side(grid.bounds(), axis));
    const double wanted = waves_.index() * spectrum.peak * wave.direction[axis];
    fixed_[axis] =
        grid.bloch[axis] + (wanted == 0 ? 0 : order * std::round((wanted - grid.bloch[axis]) / order));
    direction_[axis] = 0;
  }
  direction_ = unit_or(direction_, {0, 0, 1});

  // Close to the cut-off, waves graze and take for ever.
  const double lowest = fixed_ == Vec3{} ? 0 : waves_.cut_off(fixed_) + 0.1 * spectrum.peak;
  band_.high = std::clamp(spectrum.frequencies.high, waves_.frequency_of(1e6), waves_.frequency_of(8));
  band_.low = std::max(std::min(spectrum.frequencies.low, band_.high), lowest);
  band_.high = std::max(band_.high, band_.low);

  across_ = unit_or(fizeau::cross(fixed_, direction_), wave.polarization);
  across_share_ = dot(wave.polarization, across_);
  in_plane_share_ = dot(wave.polarization, unit_or(fizeau::cross(across_, wave.direction), {}));
}

PlaneModes::Mode PlaneModes::at(double omega) const {
  omega = std::max(omega, waves_.frequency_of(1e12));
  // Far below the cut-off, a unit E takes an ever larger H.
  const double strength =
      waves_.passband(omega) * (fixed_ == Vec3{} ? 1 : smooth_step(omega / waves_.cut_off(fixed_)));
  if (strength == 0) return {};
  Mode mode{waves_.wavenumber(fixed_, direction_, omega)};
  const ComplexVec unit = waves_.unit_vector(fixed_, direction_, mode.kappa, omega);
  const ComplexVec in_plane = cross({across_[0], across_[1], across_[2]}, unit);
  const ComplexVec across = cross(unit, in_plane);
  ComplexVec e;
  for (int axis = 0; axis < 3; ++axis)
    e[axis] = strength * (across_share_ * across[axis] + in_plane_share_ * in_plane[axis]);
  const ComplexVec h = cross(unit, e);
  for (int axis = 0; axis < 3; ++axis) {
    mode.fields[axis] = e[axis];
    mode.fields[3 + axis] = waves_.admittance() * h[axis];
  }
  return mode;
}

double PlaneModes::slowness() const {
  double slowest = waves_.index();
  for (const double omega : {band_.low, band_.high}) {
    const Mode mode = at(omega);
    if (omega == 0 || mode.kappa.real() == 0) continue;
    const double speed = dot(waves_.flow(fixed_ + mode.kappa.real() * direction_, omega), direction_);
    slowest = std::max(slowest, waves_.index() / std::max(speed, 0.1));
  }
  return slowest;
}

}  // namespace fizeau
