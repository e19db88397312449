// Conduction and polarization currents, by the trapezoidal rule.
//
// A pole obeys m J' + f J + k P = w s E with P' = J, where w is its material's share of the sample. Over a
// step its mean current is
//
//   dt <J> = hold J - pull P + gain w <E>,    <E> = (D + D') / (2 epsilon),
//
// with J stored as dt J.
#pragma once

#include "model/material.hpp"

namespace fizeau {

struct PoleStep {
  PoleStep(const Pole& pole, double dt) {
    const double resistance = 2 * pole.inertia / dt + pole.friction + pole.stiffness * dt / 2;
    hold = 2 * pole.inertia / dt / resistance;
    pull = pole.stiffness * dt / resistance;
    gain = pole.strength * dt / resistance;
  }
  double hold;
  double pull;
  double gain;
};

}  // namespace fizeau
