// What fills space.
#pragma once

#include <string>
#include <vector>

#include "model/expression.hpp"

namespace fizeau {

// One term of the susceptibility: inertia P'' + friction P' + stiffness P = strength E, in radians per
// unit time. Lorentz is {1, gamma, w0^2, wp^2}, Drude {1, gamma, 0, wp^2}, Debye {0, tau, 1, delta eps}.
struct Pole {
  double inertia = 1;
  double friction = 0;
  double stiffness = 0;
  double strength = 0;
};

struct Material {
  std::string name;
  Expression epsilon = 1.0;  // at infinite frequency, if there are poles
  Expression mu = 1.0;
  Vec3 velocity;  // of the matter itself
  double conductivity = 0;
  std::vector<Pole> poles;
  bool perfect_conductor = false;

  bool flows() const { return velocity != Vec3{}; }
  bool carries_current() const { return conductivity != 0 || !poles.empty(); }
  bool uses_axis(int axis) const { return epsilon.uses_axis(axis) || mu.uses_axis(axis); }
  bool uses_time() const { return epsilon.uses_time() || mu.uses_time(); }
};

}  // namespace fizeau
