#include "deck/metals.hpp"

#include <numbers>

#include "deck/units.hpp"

namespace fizeau::deck {

Material Metal::material(double metres_per_unit) const {
  const double rate = 2 * std::numbers::pi * find_unit("eV")->in_deck_units(metres_per_unit);
  const auto squared = [&](double energy) { return energy * rate * energy * rate; };
  Material metal;
  metal.name = name;
  for (const auto& [strength, damping, resonance] : oscillators) {
    metal.poles.push_back({1, damping * rate, squared(resonance), strength * squared(plasma_energy)});
  }
  return metal;
}

const std::vector<Metal>& metals() {
  // clang-format off
  static const std::vector<Metal> fits{
      {"gold", 9.03,
       {{0.760, 0.053, 0}, {0.024, 0.241, 0.415}, {0.010, 0.345, 0.830}, {0.071, 0.870, 2.969},
        {0.601, 2.494, 4.304}, {4.384, 2.214, 13.32}},
       {248e-9, 6.2e-6}},
      {"silver", 9.01,
       {{0.845, 0.048, 0}, {0.065, 3.886, 0.816}, {0.124, 0.452, 4.481}, {0.011, 0.065, 8.185},
        {0.840, 0.916, 9.083}, {5.646, 2.419, 20.29}},
       {248e-9, 12.4e-6}},
      {"aluminium", 14.98,
       {{0.523, 0.047, 0}, {0.227, 0.333, 0.162}, {0.050, 0.312, 1.544}, {0.166, 1.351, 1.808},
        {0.030, 3.382, 3.473}},
       {207e-9, 12.4e-6}},
  };
  // clang-format on
  return fits;
}

const Metal* find_metal(std::string_view name) {
  if (name == "aluminum") name = "aluminium";
  for (const Metal& metal : metals()) {
    if (metal.name == name) return &metal;
  }
  return nullptr;
}

}  // namespace fizeau::deck
