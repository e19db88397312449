// Plane waves exp(i k . r - i omega t) as the grid carries them through the background medium.
#pragma once

#include <array>

#include "model/fourier.hpp"
#include "model/problem.hpp"

namespace fizeau {

using ComplexVec = std::array<Complex, 3>;

class GridWaves {
 public:
  explicit GridWaves(const Problem& problem);

  double index() const { return index_; }
  double admittance() const { return admittance_; }

  // The number kappa for which `fixed + kappa direction` is a wave vector at omega. The two have no axis in
  // common. Below the cut-off it is imaginary, and the wave decays along the direction.
  Complex wavenumber(const Vec3& fixed, const Vec3& direction, double omega) const;
  // The angular frequency below which that is so.
  double cut_off(const Vec3& fixed) const;
  // What the solver's differences make of the wave vector, over its length: E and H are at right angles to
  // this unit vector, and H = admittance (unit x E).
  ComplexVec unit_vector(const Vec3& fixed, const Vec3& direction, Complex kappa, double omega) const;
  // The flow of energy in a wave of unit amplitude, over that of the exact wave.
  Vec3 flow(const Vec3& k, double omega) const;
  // 1 down to 6 cells a wavelength, falling to 0 before the grid stops carrying waves.
  double passband(double omega) const;
  // The angular frequency of a wave of so many cells.
  double frequency_of(double cells) const;

 private:
  Complex difference(Complex k) const;
  Complex difference_slope(Complex k) const;
  double length(double omega) const;

  double spacing_;
  double dt_;
  std::array<double, 2> weights_;
  double index_;
  double admittance_;
};

// The weights of the solver's differences over one cell and over three.
constexpr std::array<double, 2> difference_weights(int order) {
  return order == 4 ? std::array{9.0 / 8, -1.0 / 24} : std::array{1.0, 0.0};
}

}  // namespace fizeau
