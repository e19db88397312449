#include "solver/media/average.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fizeau {
namespace {

// 1 where the surface is clearly slower, or faster, than light in all the layers; 0 in between, where the
// average is singular and the jump conditions do not fix the answer.
double exactness(std::span<const Ingredient> ingredients, const Layering& layering) {
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const Ingredient& ingredient : ingredients) {
    const Axial& m = ingredient.seen;
    const double ratio = (layering.speed - m.g) * (layering.speed - m.g) / (m.a * m.b);
    least = std::min(least, ratio);
    most = std::max(most, ratio);
  }
  if (most < 0.91) return 1;
  return std::clamp(std::max((0.98 - most) / 0.07, (least - 1.02) / 0.07), 0.0, 1.0);
}

// How much of the sharpening can be used. The overshoot may not halve a coefficient, nor make light faster
// than the step can bear.
double sharpness(std::span<const Ingredient> ingredients, const Layering& layering) {
  double excess = 1 / ramp_overshoot;
  for (const Ingredient& own : ingredients) {
    const Axial& m = own.seen;
    const double light = (layering.fastest_light - std::abs(m.g)) * (layering.fastest_light - std::abs(m.g));
    const double per_headroom = light / std::max(light - m.a * m.b, 1e-12);
    // Faster than light, a small change in the compliance is a large one in the medium.
    const double determinant = m.a * m.b - (m.g - layering.speed) * (m.g - layering.speed);
    const double per_ab = 1 / (m.a * m.b);
    const double lever = std::max(1.0, -determinant * per_ab) * std::abs(determinant) * per_ab;
    for (const Ingredient& beside : ingredients) {
      if (&beside == &own) continue;
      // The relative growth of a and of b, tangential and normal, per unit of overshoot.
      const double a = lever * m.a * std::abs(beside.gives.electric - own.gives.electric);
      const double b = lever * m.b * std::abs(beside.gives.magnetic - own.gives.magnetic);
      const double a_along = 1 - beside.seen.a_along / m.a_along;
      const double b_along = 1 - beside.seen.b_along / m.b_along;
      const double speeding =
          (a_along == 0 ? 0 : std::max(a, a_along)) + (b_along == 0 ? 0 : std::max(b, b_along));
      const double largest = std::max(std::max(a, b), std::max(-a_along, -b_along));
      excess = std::max(excess, std::max(speeding * per_headroom, 2 * largest));
    }
  }
  return 1 / (ramp_overshoot * excess);
}

Medium average_isotropic(std::span<const Ingredient> ingredients, const Layering& layering, double sharp) {
  const Axial& first = ingredients[0].seen;
  bool same_a = true;
  bool same_b = true;
  Compliance mean;
  double a_along = 0;
  double b_along = 0;
  for (const Ingredient& ingredient : ingredients) {
    const Compliance& c = ingredient.gives;
    const double w = ingredient.weight.plain + sharp * ingredient.weight.sharpening;
    mean = {mean.electric + w * c.electric, mean.magnetic + w * c.magnetic, mean.mixed + w * c.mixed};
    a_along += w * ingredient.seen.a;
    b_along += w * ingredient.seen.b;
    same_a &= ingredient.seen.a == first.a;
    same_b &= ingredient.seen.b == first.b;
  }
  const double inverse = 1 / (mean.electric * mean.magnetic - mean.mixed * mean.mixed);
  Axial result{mean.magnetic * inverse, mean.electric * inverse, layering.speed - mean.mixed * inverse,
               a_along, b_along};
  // What is constant in theory is made so to the last bit, which lets the step leave its terms out.
  if (same_a) result.a = first.a;
  if (same_b) result.b = first.b;
  if (same_a || same_b) result.g = 0;
  if (same_a || layering.isotropic) result.a_along = result.a;
  if (same_b) result.b_along = result.b;
  return {result, layering.normal};
}

using Frame = std::array<Vec3, 3>;

Tensor rotate(const Tensor& k, const Frame& frame) {
  Tensor half{};
  Tensor turned{};
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column) {
      for (int n = 0; n < 3; ++n) half[row][column] += frame[row % 3][n] * k[row / 3 * 3 + n][column];
    }
    for (int column = 0; column < 6; ++column) {
      for (int n = 0; n < 3; ++n) turned[row][column] += half[row][column / 3 * 3 + n] * frame[column % 3][n];
    }
  }
  return turned;
}

void accumulate(Tensor& sum, double weight, const Tensor& k) {
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column) sum[row][column] += weight * k[row][column];
  }
}

Medium average_tensors(std::span<const Ingredient> ingredients, const Layering& layering, double sharp) {
  const Vec3& n = layering.normal;
  const Vec3 across = cross(n, std::abs(n[0]) < 0.7 ? Vec3{1, 0, 0} : Vec3{0, 1, 0});
  const Vec3 second = (1 / norm(across)) * across;
  const Vec3 first = cross(second, n);
  const auto add_motion = [](Tensor& k, double v) {
    k[4][0] = k[0][4] -= v;
    k[3][1] = k[1][3] += v;
  };
  const auto exchange_tangential = [](Tensor& k) {
    for (const int pivot : {0, 1, 3, 4}) exchange(k, pivot);
  };
  Tensor mean{};
  for (const Ingredient& ingredient : ingredients) {
    Tensor k = rotate(ingredient.medium->tensor(), {first, second, n});
    add_motion(k, layering.speed);
    exchange_tangential(k);
    accumulate(mean, ingredient.weight.plain + sharp * ingredient.weight.sharpening, k);
  }
  exchange_tangential(mean);
  add_motion(mean, -layering.speed);
  const auto column = [&](int axis) { return Vec3{first[axis], second[axis], n[axis]}; };
  return Medium(rotate(mean, {column(0), column(1), column(2)}));
}

}  // namespace

Medium average(std::span<const Ingredient> ingredients, const Layering& layering) {
  const auto exact_average = [&] {
    const bool sharpened =
        std::ranges::any_of(ingredients, [](const auto& i) { return i.weight.sharpening != 0; });
    const double sharp = sharpened ? sharpness(ingredients, layering) : 0;
    const bool isotropic =
        std::ranges::all_of(ingredients, [](const auto& i) { return i.medium->isotropic(); });
    return isotropic ? average_isotropic(ingredients, layering, sharp)
                     : average_tensors(ingredients, layering, sharp);
  };
  const double exact = exactness(ingredients, layering);
  if (exact == 1) return exact_average();
  Tensor graded{};
  if (exact > 0) accumulate(graded, exact, exact_average().tensor());
  for (const Ingredient& ingredient : ingredients) {
    accumulate(graded, (1 - exact) * ingredient.weight.plain, ingredient.medium->tensor());
  }
  return Medium(graded);
}

}  // namespace fizeau
