// The constitutive relation at one point, (E, H) = K (D, B).
#pragma once

#include <array>
#include <memory>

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

// Media are made for every sample of a band, so only the rare one without a special direction holds all of K.
class Medium {
 public:
  Medium() = default;
  Medium(double epsilon, double mu) : axial_{1 / epsilon, 1 / mu, 0, 1 / epsilon, 1 / mu} {}
  Medium(const Axial& axial, const Vec3& n)
      : axial_(axial),
        n_(n),
        isotropic_(axial.g == 0 && axial.a == axial.a_along && axial.b == axial.b_along) {}
  explicit Medium(const Tensor& k) : general_(std::make_shared<const Tensor>(k)), isotropic_(false) {}
  // Minkowski's relations for matter that moves.
  Medium(double epsilon, double mu, const Vec3& velocity);

  bool isotropic() const { return isotropic_; }
  double operator()(int row, int column) const {
    if (general_) return (*general_)[row][column];
    if (row > column) std::swap(row, column);
    if (column < 3)
      return (row == column ? axial_.a : 0) + (axial_.a_along - axial_.a) * n_[row] * n_[column];
    const int q = column - 3;
    if (row >= 3) return (row == column ? axial_.b : 0) + (axial_.b_along - axial_.b) * n_[row - 3] * n_[q];
    return row == q ? 0 : (q == (row + 1) % 3 ? axial_.g : -axial_.g) * n_[3 - row - q];
  }
  Tensor tensor() const;
  // What a wave along n sees, averaged over its polarizations.
  Axial along(const Vec3& n) const { return isotropic_ ? axial_ : project(n); }
  // Multiplies the impedance by f and keeps the speed of light. At f = 0, E and H vanish.
  void taper(double f);

 private:
  Axial project(const Vec3& n) const;

  Axial axial_;
  Vec3 n_;
  std::shared_ptr<const Tensor> general_;
  bool isotropic_ = true;
};

// Trades the places of one input and one output of a linear relation. Doing it twice undoes it.
void exchange(Tensor& k, int pivot);

}  // namespace fizeau
