// Staggered differences: the curl of the Yee scheme, and its stretched form in absorbing layers.
#pragma once

#include <array>

#include "kernels/operands.hpp"

namespace fizeau {

// The samples at -1/2, +1/2, -3/2 and +3/2 cells along one axis. Order 2 uses the first two.
template <class Real>
struct Difference {
  std::array<View<Real>, 4> taps;
  int order = 2;
};

// out (+)= factor * d
template <class Real>
void store_difference(Store store, Real* out, Extent extent, Real factor, const Difference<Real>& d);

// out (+)= factor * (plus - minus)
template <class Real>
void store_curl(Store store, Real* out, Extent extent, Real factor, const Difference<Real>& plus,
                const Difference<Real>& minus);

// The recursive convolution of a CPML, psi' = decay psi + drive d.
template <class Real>
struct Convolution {
  enum class Along { row, rows, neither };

  Real* psi = nullptr;
  std::ptrdiff_t stride = 0;
  const Real* decay = nullptr;
  const Real* drive = nullptr;
  Along varies = Along::row;  // how decay and drive are indexed
  bool commit = true;         // false for a trial step, which leaves psi as it is
};

// out += factor * psi'
template <class Real>
void add_stretch(Real* out, Extent extent, Real factor, const Difference<Real>& d,
                 const Convolution<Real>& layer);

}  // namespace fizeau
