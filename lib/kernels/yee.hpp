// The second-order curl for all components at once, so that each operand is fetched only once.
// It gives the bits of the kernels in curl.hpp.
#pragma once

#include <array>

#include "kernels/operands.hpp"

namespace fizeau {

// Each difference is between a sample on this plane and its neighbour, which lies up each axis for E and
// down each axis for H. `factor` takes the sign of that.
template <class Real>
struct YeeStencil {
  std::array<Real*, 3> out{};
  std::array<View<Real>, 3> here;
  std::array<View<Real>, 2> beyond;  // x and y, on the neighbouring plane of z
  std::ptrdiff_t way = 1;            // +1 for E, -1 for H
  Real factor = 0;
};

// In 3D: out += factor * curl
template <class Real>
void add_yee_curl(Extent extent, const YeeStencil<Real>& stencil);

// In 2D, from the x component to y and z.
template <class Real>
void add_yee_gradient(std::ptrdiff_t length, const YeeStencil<Real>& stencil);

// In 2D, from the y and z components to x.
template <class Real>
void add_yee_circulation(std::ptrdiff_t length, const YeeStencil<Real>& stencil);

}  // namespace fizeau
