// The names of recorded quantities, and what the deck's units (c = eps0 = mu0 = 1) are in SI.
#pragma once

#include <array>
#include <string>

#include "model/problem.hpp"

namespace fizeau::output {

struct Unit {
  double si = 1;
  std::array<double, 7> dimension{};  // powers of m, kg, s, A, K, mol, cd
};

Unit operator*(Unit a, const Unit& b);
Unit operator/(const Unit& a, const Unit& b);
Unit power(Unit unit, double exponent);

// An electric field of 1 is 1 V/m.
class Units {
 public:
  explicit Units(const Problem& problem);

  Unit length() const;
  Unit time() const;
  Unit of(Quantity quantity) const;
  // A length in 2D and nothing in 1D: quantities there are per unit of the absent axes.
  Unit area() const;
  Unit energy() const;
  // Of Re(E x H*), for Fourier transforms E and H.
  Unit spectral_intensity() const;

 private:
  double metres_;
  int dimensions_;
};

std::string axis_name(int axis);
// "E", "H", "D" or "B".
std::string record_name(Quantity quantity);
// Such as "Ex".
std::string quantity_name(Quantity quantity);

}  // namespace fizeau::output
