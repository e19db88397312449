// What the averages of isotropic and of flowing matter share. A function here takes the layers of one sample,
// and does not branch if they are an array.
#pragma once

#include <span>
#include <vector>

#include "solver/coefficients/subpixel.hpp"

namespace fizeau {

// As waves along the normal see it.
struct Lamina {
  double share, sharpening;
  double a, b, g, a_along, b_along;
  double per_a, per_b, per_a_along, per_b_along;
  // The inverse of [[a, g - v], [g - v, b]], which takes the tangential (E*, H*) to (D, B).
  double electric = 0, magnetic = 0, mixed = 0;
  double lead = 0;  // the square of the surface's speed over that of light

  bool present() const { return (share != 0) | (sharpening != 0); }
  void meet(double v) {
    lead = (v - g) * (v - g) * (per_a * per_b);
    const double stretch = 1 / (1 - lead);
    electric = per_a * stretch;
    magnetic = per_b * stretch;
    mixed = (v - g) * (per_a * per_b) * stretch;
  }
};

// 1 where the surface is clearly slower, or faster, than light in all the layers; 0 in between, where the
// average is singular and the jump conditions do not fix the answer.
template <class Layers>
double exactness(const Layers& layers) {
  double least = 2;
  double most = 0;
#pragma GCC unroll 4
  for (const Lamina& m : layers) {
    least = m.present() ? lesser(least, m.lead) : least;
    most = m.present() ? greater(most, m.lead) : most;
  }
  return clipped(greater(0.98 - most, least - 1.02) * (1 / 0.07), 0, 1);
}

// How much of the sharpening can be used. The overshoot may not halve a coefficient, nor make light faster
// than the step can bear.
template <class Layers>
double sharpness(const Layers& layers, double fastest_light) {
  double excess = 1 / ramp_overshoot;
#pragma GCC unroll 4
  for (const Lamina& m : layers) {
    const double light = (fastest_light - std::abs(m.g)) * (fastest_light - std::abs(m.g));
    const double per_headroom = light / greater(light - m.a * m.b, 1e-12);
    // Faster than light, a small change in the compliance is a large one in the medium.
    const double lever = greater(1, m.lead - 1) * std::abs(1 - m.lead);
#pragma GCC unroll 4
    for (const Lamina& beside : layers) {
      if (&beside == &m) continue;
      // The relative growth of a and of b, tangential and normal, per unit of overshoot.
      const double a = lever * m.a * std::abs(beside.electric - m.electric);
      const double b = lever * m.b * std::abs(beside.magnetic - m.magnetic);
      const double a_along = (m.a_along - beside.a_along) * m.per_a_along;
      const double b_along = (m.b_along - beside.b_along) * m.per_b_along;
      const double speeding =
          (a_along == 0 ? 0 : greater(a, a_along)) + (b_along == 0 ? 0 : greater(b, b_along));
      const double largest = greater(greater(a, b), -lesser(a_along, b_along));
      const double more = greater(excess, greater(speeding * per_headroom, 2 * largest));
      excess = m.present() & beside.present() ? more : excess;
    }
  }
  return (1 / ramp_overshoot) / excess;
}

// The arrays of one material of a mixture.
struct Ingredient {
  const double* share;
  const double* sharpening;
  const Matter* matter;
  Vec3 velocity;
  double carries_current;
};

// Calls body(lane, layers), where each layer is make(ingredient, lane). Up to `most` materials are handled in
// vectors; of more, each sample is given those that it holds.
template <int most, class Make, class Body>
void for_each_sample(const Mixture& mixture, std::span<const Matter* const> matter, int lanes,
                     const Make& make, const Body& body) {
  static const Values none{};
  const auto ingredient = [&](std::size_t m) {
    const Material& material = *matter[m]->material;
    return Ingredient{mixture.share[m].data(),
                      (mixture.sharpening.empty() ? none : mixture.sharpening[m]).data(), matter[m],
                      material.velocity, material.carries_current() ? 1.0 : 0.0};
  };
  const auto in_vectors = [&](auto... ingredients) {
    for_each_lane(lanes, [=](int i) { body(i, std::array{make(ingredients, i)...}); });
  };
  if (matter.size() == 1) return in_vectors(ingredient(0));
  if (matter.size() == 2) return in_vectors(ingredient(0), ingredient(1));
  if constexpr (most >= 3) {
    if (matter.size() == 3) return in_vectors(ingredient(0), ingredient(1), ingredient(2));
  }
  static thread_local std::vector<decltype(make(ingredient(0), 0))> layers;
  for (int i = 0; i < lanes; ++i) {
    layers.clear();
    for (std::size_t m = 0; m < matter.size(); ++m) {
      if (mixture.share[m][i] != 0 || (!mixture.sharpening.empty() && mixture.sharpening[m][i] != 0))
        layers.push_back(make(ingredient(m), i));
    }
    body(i, layers);
  }
}

}  // namespace fizeau
