// Conduction and polarization currents, by the trapezoidal rule.
//
// A pole obeys m J' + f J + k P = w s E with P' = J. Over a step its mean current is
//   dt <J> = hold J - pull P + gain w <E>,    <E> = (D + D') / (2 epsilon),
// with J stored as dt J. The part that does not depend on D' leaves D first; then D' is solved for; then
// the pole catches up.
#pragma once

#include "kernels/operands.hpp"

namespace fizeau {

template <class Real>
struct Oscillator {
  Real* current = nullptr;       // null without inertia (Debye)
  Real* polarization = nullptr;  // null without stiffness (Drude)
  std::ptrdiff_t stride = 0;
  Real hold = 0;
  Real pull = 0;
  Real gain = 0;
};

// Removes the oscillators that a retreating front takes away, all but the share `survival`, and takes
// the free part of the others' current from `flux`. Bound polarization that vanishes returns to epsilon E.
template <class Real>
void drain_oscillator(Real* flux, Extent extent, const Oscillator<Real>& pole, Coefficient<Real> survival);

// flux = fresh * flux + stale * before
template <class Real>
void solve_loss(Real* flux, Extent extent, const Real* before, Coefficient<Real> fresh,
                Coefficient<Real> stale);

// `drive` is w / (2 epsilon).
template <class Real>
void advance_oscillator(const Real* flux, Extent extent, const Real* before, const Oscillator<Real>& pole,
                        Coefficient<Real> drive);

}  // namespace fizeau
