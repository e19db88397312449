#include "output/files/units.hpp"

#include <cmath>

namespace fizeau::output {
namespace {

// CODATA 2018.
constexpr Unit speed_of_light{299792458.0, {1, 0, -1}};
constexpr Unit vacuum_impedance{376.730313668, {2, 1, -3, -2}};
constexpr Unit electric_field{1, {1, 1, -3, -1}};

}  // namespace

Unit operator*(Unit a, const Unit& b) {
  a.si *= b.si;
  for (std::size_t i = 0; i < a.dimension.size(); ++i) a.dimension[i] += b.dimension[i];
  return a;
}

Unit operator/(const Unit& a, const Unit& b) {
  return a * power(b, -1);
}

Unit power(Unit unit, double exponent) {
  unit.si = std::pow(unit.si, exponent);
  for (double& part : unit.dimension) part = part * exponent + 0.0;  // no negative zeros
  return unit;
}

Units::Units(const Problem& problem)
    : metres_(problem.metres_per_unit.value_or(1)), dimensions_(problem.grid.dimensions) {}

Unit Units::length() const {
  return {metres_, {1}};
}

Unit Units::time() const {
  return length() / speed_of_light;
}

Unit Units::of(Quantity quantity) const {
  const bool electric = quantity.component.kind == Kind::electric;
  if (!quantity.flux_density) return electric ? electric_field : electric_field / vacuum_impedance;
  return electric ? electric_field / (vacuum_impedance * speed_of_light) : electric_field / speed_of_light;
}

Unit Units::area() const {
  return power(length(), dimensions_ - 1);
}

Unit Units::energy() const {
  return spectral_intensity() * area() / time();
}

Unit Units::spectral_intensity() const {
  return power(electric_field * time(), 2) / vacuum_impedance;
}

std::string axis_name(int axis) {
  return {"xyz"[axis]};
}

std::string record_name(Quantity quantity) {
  return {(quantity.flux_density ? "DB" : "EH")[quantity.component.kind == Kind::magnetic ? 1 : 0]};
}

std::string quantity_name(Quantity quantity) {
  return record_name(quantity) + axis_name(quantity.component.axis);
}

}  // namespace fizeau::output
