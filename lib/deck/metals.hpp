// The built-in metals: the Lorentz-Drude fits of Rakic, Djurisic, Elazar and Majewski, Applied Optics 37,
// 5271 (1998), doi:10.1364/AO.37.005271.
#pragma once

#include <string_view>
#include <vector>

#include "model/material.hpp"

namespace fizeau::deck {

struct Metal {
  // In eV. With no resonance it is the Drude term.
  struct Oscillator {
    double strength;
    double damping;
    double resonance;
  };

  std::string_view name;
  double plasma_energy;  // in eV
  std::vector<Oscillator> oscillators;
  Interval wavelengths;  // over which the fit holds, in metres

  Material material(double metres_per_unit) const;
};

const std::vector<Metal>& metals();
const Metal* find_metal(std::string_view name);

}  // namespace fizeau::deck
