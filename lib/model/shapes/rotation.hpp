// A right-handed turn about an axis through the origin.
#pragma once

#include "model/interval.hpp"

namespace fizeau {

class Rotation {
 public:
  Rotation() = default;
  // Rodrigues' formula, in the form that leaves a grid axis exactly as it is when the turn is about it.
  Rotation(const Vec3& unit_axis, double angle) {
    for (int axis = 0; axis < 3; ++axis) {
      const Vec3 swing = cross(unit_axis, axis_vector(axis));
      images_[axis] =
          axis_vector(axis) + std::sin(angle) * swing + (1 - std::cos(angle)) * cross(unit_axis, swing);
    }
  }
  const Vec3& image(int axis) const { return images_[axis]; }
  Vec3 forward(const Vec3& v) const { return v[0] * images_[0] + v[1] * images_[1] + v[2] * images_[2]; }
  Vec3 backward(const Vec3& v) const { return {dot(v, images_[0]), dot(v, images_[1]), dot(v, images_[2])}; }

 private:
  std::array<Vec3, 3> images_{axis_vector(0), axis_vector(1), axis_vector(2)};
};

}  // namespace fizeau
