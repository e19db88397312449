// The constitutive relation at one point, (E, H) = K (D, B).
#pragma once

#include <array>

#include "base/vec.hpp"

namespace fizeau {

// Rows and columns are numbered as Component::number().
using Tensor = std::array<std::array<double, 6>, 6>;

// A medium with one special direction n. Across it E = a D - g n x B and H = b B + g n x D.
struct Axial {
  double a = 1;
  double b = 1;
  double g = 0;
  double a_along = 1;
  double b_along = 1;
};

class Medium {
 public:
  Medium() = default;
  Medium(double epsilon, double mu) : a_(1 / epsilon), b_(1 / mu) {}
  Medium(const Axial& axial, const Vec3& n);
  explicit Medium(const Tensor& k) : isotropic_(false), k_(k) {}
  // Minkowski's relations for matter that moves.
  Medium(double epsilon, double mu, const Vec3& velocity);

  bool isotropic() const { return isotropic_; }
  double operator()(int row, int column) const {
    if (!isotropic_) return k_[row][column];
    return row != column ? 0 : (row < 3 ? a_ : b_);
  }
  Tensor tensor() const;
  // What a wave along n sees, averaged over its polarizations.
  Axial along(const Vec3& n) const;
  // Divides the impedance by 1/f and keeps the speed of light. At f = 0, E and H vanish.
  void taper(double f);

 private:
  bool isotropic_ = true;
  double a_ = 1;
  double b_ = 1;
  Tensor k_;  // set only if not isotropic: media are made for every sample of a band
};

// Trades the places of one input and one output of a linear relation. Doing it twice undoes it.
void exchange(Tensor& k, int pivot);

}  // namespace fizeau
