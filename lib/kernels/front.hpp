// The damping of a front that fills its planes of z, for one row of them all.
//
// Each sample is followed through the planes, so that what lies between the flux density and its change stays
// in registers. The bits are those of the same steps taken plane by plane with stencils.hpp and curl.hpp.
#pragma once

#include <array>
#include <span>

#include "kernels/operands.hpp"

namespace fizeau {

// For one tangential component on one plane.
template <class Real>
struct FrontPlane {
  Real inverse = 0;
  Real normal_inverse = 0;
  Real behind = 0;  // in E* or H*: the share of the other kind's flux density on the plane before
  Real level = 0;   // and on this one
  Real strength = 0;
};

// Every array starts at the row's first sample on the first plane. Planes go up z for E, and down for H.
template <class Real>
struct FrontRow {
  std::span<const FrontPlane<Real>> planes;
  std::ptrdiff_t plane_stride = 0;
  Real* flux = nullptr;
  const Real* normal = nullptr;
  std::ptrdiff_t to_neighbour = 0;  // in `normal`, along the component
  const Real* opposite = nullptr;
  const Real* opposite_before = nullptr;  // on the plane before the first
  Real* push = nullptr;
  std::ptrdiff_t push_stride = 0;
};

// push = d2 strength d2 curl E*, and flux -= its difference across the planes.
template <class Real>
void damp_tangential(std::ptrdiff_t length, const FrontRow<Real>& row);

// normal += (pushes[0] - pushes[1]) + (pushes[2] - pushes[3]). The extent's rows are the planes.
template <class Real>
void damp_normal(Real* normal, Extent extent, const std::array<const Real*, 4>& pushes,
                 std::ptrdiff_t push_stride);

}  // namespace fizeau
