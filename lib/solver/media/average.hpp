// The medium that stands for several parallel layers which move together.
//
// Across such layers the tangential E* = E + v x B and H* = H - v x D are continuous, and so are the normal
// D and B. Each layer's relation is written with those as its inputs, and the outputs are averaged.
#pragma once

#include <span>

#include "solver/media/medium.hpp"
#include "solver/media/ramp.hpp"

namespace fizeau {

// The inverse of [[a, g - v], [g - v, b]], which takes the tangential (E*, H*) to (D, B).
struct Compliance {
  double electric = 0;
  double magnetic = 0;
  double mixed = 0;
};

inline Compliance compliance(const Axial& m, double v) {
  const double inverse = 1 / (m.a * m.b - (m.g - v) * (m.g - v));
  return {m.b * inverse, m.a * inverse, (v - m.g) * inverse};
}

struct Layering {
  Vec3 normal;
  double speed = 0;
  double fastest_light = 1;  // that the time step can bear; the ramp's overshoot must not exceed it
  bool isotropic = false;    // take the tangential mean along the normal too, as dispersive media need
};

// One layer, as waves along the normal see it.
struct Ingredient {
  Ingredient(const Medium& of, const Weight& share, const Layering& layering)
      : medium(&of),
        weight(share),
        seen(of.along(layering.normal)),
        gives(compliance(seen, layering.speed)) {}

  const Medium* medium;
  Weight weight;
  Axial seen;
  Compliance gives;
};

Medium average(std::span<const Ingredient> ingredients, const Layering& layering);

}  // namespace fizeau
