// The small stencils from which a band's constitutive relations and damping are made.
#pragma once

#include <array>

#include "kernels/operands.hpp"

namespace fizeau {

// out = c * in
template <class Real>
void assign_product(Real* out, Extent extent, Coefficient<Real> c, const Real* in);

// The 1, 2, 4 or 8 samples of one component that surround a sample of another.
template <class Real>
struct Neighbours {
  std::array<const Real*, 8> data{};
  int count = 0;
};

// out += c * their mean
template <class Real>
void add_mean(Real* out, Extent extent, Coefficient<Real> c, const Neighbours<Real>& around);

// out += sign * c * (a - b) / 2
template <class Real>
void add_half_difference(Real* out, Extent extent, Real sign, Coefficient<Real> c, const Real* a,
                         const Real* b);

// out (+)= c * (line[0] - 2 line[1] + line[2])
template <class Real>
void store_second_difference(Store store, Real* out, Extent extent, Coefficient<Real> c,
                             const std::array<const Real*, 3>& line);

// One term of v x B in E*, or of -v x D in H*: the two samples around, each with its share of the velocity.
template <class Real>
struct Motional {
  Real sign = 1;
  std::array<Coefficient<Real>, 2> velocity;
  std::array<const Real*, 2> flux{};
};

// out = field + term; `field` may be `out`.
template <class Real>
void assign_with_motion(Real* out, Extent extent, View<Real> field, const Motional<Real>& term);

// The largest magnitude; not a number if any sample is not finite.
template <class Real>
Real largest_magnitude(const Real* in, Extent extent);

}  // namespace fizeau
