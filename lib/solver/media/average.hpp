// The medium that stands for several parallel layers which move together.
//
// Across such layers the tangential E* = E + v x B and H* = H - v x D are continuous, and so are the normal
// D and B. Each layer's relation is written with those as its inputs, and the outputs are averaged.
#pragma once

#include <span>

#include "solver/media/medium.hpp"
#include "solver/media/ramp.hpp"

namespace fizeau {

struct Ingredient {
  Medium medium;
  Weight weight;
};

struct Layering {
  Vec3 normal;
  double speed = 0;
  double fastest_light = 1;  // that the time step can bear; the ramp's overshoot must not exceed it
  bool isotropic = false;    // take the tangential mean along the normal too, as dispersive media need
};

Medium average(std::span<const Ingredient> ingredients, const Layering& layering);

}  // namespace fizeau
