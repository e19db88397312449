// The far field of currents in a uniform medium.
#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "output/sampling/lattice.hpp"

namespace fizeau::output {

// In 2D, theta goes once round from +z towards +y. In 3D it goes from +z to -z, and phi round z from +x.
class Directions {
 public:
  // `angles` is the number of steps in a full turn.
  Directions(int dimensions, int angles);

  const std::vector<double>& thetas() const { return thetas_; }
  const std::vector<double>& phis() const { return phis_; }
  // Directions are numbered with phi fastest.
  std::size_t count() const { return thetas_.size() * phis_.size(); }
  // The unit vectors along r, theta and phi.
  std::array<Vec3, 3> basis(std::size_t direction) const;
  // Its weight in an integral over all directions.
  double weight(std::size_t direction) const { return weights_[direction / phis_.size()]; }

 private:
  std::vector<double> thetas_;
  std::vector<double> phis_;
  std::vector<double> weights_;
};

// Sums the radiation of electric and magnetic currents into some of the directions, at one frequency.
class Radiation {
 public:
  Radiation(const Grid& grid, double wavenumber, double impedance, std::vector<std::array<Vec3, 3>> bases);

  // `moments` are currents times their areas, along an axis, dense over the lattice of one face.
  void add(Component current, const Lattice& lattice, std::span<const std::complex<double>> moments);
  // The theta and phi parts of E for each direction, without the factor exp(i k r) / r^((dimensions - 1) /
  // 2).
  std::vector<std::complex<double>> pattern() const;

 private:
  const Grid& grid_;
  double wavenumber_;
  double impedance_;
  std::vector<std::array<Vec3, 3>> bases_;
  std::vector<std::complex<double>> sums_;
};

}  // namespace fizeau::output
