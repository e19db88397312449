#include "model/waves/grid_waves.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/waveform.hpp"

namespace fizeau {

GridWaves::GridWaves(const Problem& problem)
    : spacing_(problem.grid.spacing),
      dt_(problem.grid.dt()),
      weights_(difference_weights(problem.method.order)) {
  const Material& medium = problem.materials[problem.background];
  index_ = std::sqrt(medium.epsilon({}, 0) * medium.mu({}, 0));
  admittance_ = index_ / medium.mu({}, 0);
}

Complex GridWaves::difference(Complex k) const {
  const Complex s = std::sin(0.5 * spacing_ * k);
  return (2 / spacing_) * s * (weights_[0] + weights_[1] * (3.0 - 4.0 * s * s));
}

Complex GridWaves::difference_slope(Complex k) const {
  const Complex c = std::cos(0.5 * spacing_ * k);
  return c * (weights_[0] + 3 * weights_[1] * (4.0 * c * c - 3.0));
}

// The dispersion relation says that the differences of a wave vector have this length.
double GridWaves::length(double omega) const {
  return index_ * (2 / dt_) * std::sin(0.5 * omega * dt_);
}

Complex GridWaves::wavenumber(const Vec3& fixed, const Vec3& direction, double omega) const {
  double wanted = length(omega) * length(omega);
  for (int axis = 0; axis < 3; ++axis) wanted -= fixed[axis] == 0 ? 0 : std::norm(difference(fixed[axis]));
  Complex kappa = std::sqrt(Complex(wanted));
  for (int newton = 0; newton < 30 && wanted != 0; ++newton) {
    Complex excess = -wanted;
    Complex slope = 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (direction[axis] == 0) continue;
      const Complex seen = difference(kappa * direction[axis]);
      excess += seen * seen;
      slope += 2 * direction[axis] * seen * difference_slope(kappa * direction[axis]);
    }
    kappa -= excess / slope;
    if (std::abs(excess) < 1e-8 * std::abs(wanted)) break;
  }
  return kappa;
}

double GridWaves::cut_off(const Vec3& fixed) const {
  const Vec3 seen{difference(fixed[0]).real(), difference(fixed[1]).real(), difference(fixed[2]).real()};
  return (2 / dt_) * std::asin(std::min(0.5 * dt_ * norm(seen) / index_, 1.0));
}

ComplexVec GridWaves::unit_vector(const Vec3& fixed, const Vec3& direction, Complex kappa,
                                  double omega) const {
  ComplexVec unit;
  for (int axis = 0; axis < 3; ++axis)
    unit[axis] = difference(fixed[axis] + kappa * direction[axis]) / length(omega);
  return unit;
}

Vec3 GridWaves::flow(const Vec3& k, double omega) const {
  Vec3 flow;
  for (int axis = 0; axis < 3; ++axis)
    flow[axis] = (difference(k[axis]) * difference_slope(k[axis])).real() / length(omega);
  return flow;
}

double GridWaves::passband(double omega) const {
  const double radians_per_cell = index_ * omega * spacing_;
  return smooth_step((1.95 - radians_per_cell) / 0.9);
}

double GridWaves::frequency_of(double cells) const {
  return 2 * std::numbers::pi / (index_ * cells * spacing_);
}

}  // namespace fizeau
