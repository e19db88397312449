#include "model/waves/beam_modes.hpp"

#include <cmath>
#include <numbers>

#include "model/interval.hpp"

namespace fizeau {
namespace {

using std::numbers::pi;

// A Gaussian has fallen to 2e-5 at this many widths.
constexpr double widths = 3.3;

}  // namespace

BeamModes::BeamModes(const Problem& problem, const Source& source)
    : waves_(problem),
      beam_(std::get<GaussianBeam>(source.form)),
      dimensions_(problem.grid.dimensions),
      distance_((beam_.focus[beam_.axis] - beam_.plane) / beam_.direction[beam_.axis]) {
  band_ = angular_bandwidth(problem, source, 1e-4).frequencies;
  band_.high = std::clamp(band_.high, waves_.frequency_of(1e6), waves_.frequency_of(5));
  band_.low = std::min(band_.low, 0.99 * band_.high);

  const Bandwidth strong = angular_bandwidth(problem, source, 1e-2);
  const double n = waves_.index();
  const double cosine = std::abs(beam_.direction[beam_.axis]);
  const double tangent = std::sqrt(std::max(1 - cosine * cosine, 0.0)) / cosine;
  const auto divergence = [&](double omega) { return std::min(2 / (n * omega * beam_.waist), 1.0); };
  const auto radius = [&](double omega) { return std::hypot(beam_.waist, distance_ * divergence(omega)); };
  const double lowest = std::max(strong.frequencies.low, 0.25 * strong.peak);
  // An oblique plane cuts the beam's cone in an ellipse that is longer on its far side.
  const double reach =
      widths * radius(lowest) / cosine / std::max(1 - widths * divergence(lowest) * tangent, 0.4);
  delay_ = n * 2.5 * radius(strong.peak) * tangent;
  const double sag =
      std::hypot(2.5 * std::abs(distance_) * divergence(strong.peak), distance_) - std::abs(distance_);
  spread_ = delay_ + n * sag;
  for (int axis = 0, found = 0; axis < 3; ++axis) {
    if (axis != beam_.axis) transverse_[found++] = sample_axis(problem.grid, axis, reach);
  }
  if (!problem.grid.has_axis(transverse_[0].axis)) std::swap(transverse_[0], transverse_[1]);
}

BeamModes::Transverse BeamModes::sample_axis(const Grid& grid, int axis, double radius) const {
  if (!grid.has_axis(axis)) return {axis, {}};
  const double centre = beam_.focus[axis] - distance_ * beam_.direction[axis];
  // Along a periodic axis the sum has the domain's period, so the beam's images come in as they should.
  const Interval domain = side(grid.bounds(), axis);
  Transverse along{axis,
                   grid.periodic(axis) ? domain : widen(only(centre), radius),
                   grid.periodic(axis) ? width(domain) : 2.2 * radius,
                   {}};
  const double step = 2 * pi / along.period;
  const double highest = 1.1 * waves_.index() * band_.high;
  const Interval wanted = overlap(
      widen(beam_.direction[axis] * Interval{0, highest}, 2 * widths / beam_.waist), {-highest, highest});
  const double offset = grid.periodic(axis) ? grid.bloch[axis] : 0;
  const auto last = std::llround((wanted.high - offset) / step);
  for (auto m = std::llround((wanted.low - offset) / step); m <= last; ++m) {
    along.wavenumbers.push_back(offset + step * static_cast<double>(m));
  }
  return along;
}

std::optional<BeamModes::Mode> BeamModes::at(double omega, double first_wavenumber,
                                             double second_wavenumber) const {
  Vec3 fixed;
  fixed[transverse_[0].axis] = first_wavenumber;
  fixed[transverse_[1].axis] = second_wavenumber;
  if (waves_.passband(omega) == 0 || omega <= waves_.cut_off(fixed)) return std::nullopt;
  const Vec3& d = beam_.direction;
  const Vec3 normal = std::copysign(1, d[beam_.axis]) * axis_vector(beam_.axis);
  const Complex kappa = waves_.wavenumber(fixed, normal, omega);
  const Vec3 k = fixed + kappa.real() * normal;
  const ComplexVec seen = waves_.unit_vector(fixed, normal, kappa, omega);
  const Vec3 unit{seen[0].real(), seen[1].real(), seen[2].real()};
  if (!(dot(unit, d) > 0 && dot(unit, normal) > 0)) return std::nullopt;

  // The spectrum of the focal profile is a density over the wave numbers across the beam. `flow` is normal
  // to the surface of wave vectors, and so converts that to a density over those of the launch plane.
  const Vec3 sideways = k - dot(k, d) * d;
  const Vec3 flow = waves_.flow(k, omega);
  double weight = std::exp(-0.25 * dot(sideways, sideways) * beam_.waist * beam_.waist) * dot(flow, d) /
                  dot(flow, normal);
  for (int i = 0; i + 1 < dimensions_; ++i) weight *= beam_.waist * std::sqrt(pi) / transverse_[i].period;
  weight *= smooth_step(dot(unit, normal) / (0.5 * dot(d, normal))) * smooth_step(dot(unit, d) / 0.3);

  const Vec3 e = weight * (beam_.polarization - (dot(beam_.polarization, unit) / dot(d, unit)) * d);
  const Vec3 h = waves_.admittance() * cross(unit, e);
  return Mode{k, {e[0], e[1], e[2], h[0], h[1], h[2]}};
}

double BeamModes::launch_phase(double omega) const {
  return waves_.wavenumber({}, beam_.direction, omega).real() * distance_;
}

double BeamModes::power(double omega) const {
  double sum = 0;
  for (const double first : transverse_[0].wavenumbers) {
    for (const double second : transverse_[1].wavenumbers) {
      const std::optional<Mode> mode = at(omega, first, second);
      if (!mode) continue;
      const Vec3 e{mode->fields[0], mode->fields[1], mode->fields[2]};
      sum += dot(e, e) * std::abs(waves_.flow(mode->k, omega)[beam_.axis]);
    }
  }
  const double passed = waves_.passband(omega);
  return sum * passed * passed * waves_.admittance() * transverse_[0].period * transverse_[1].period;
}

}  // namespace fizeau
