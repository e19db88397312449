// The materials as they stand at one instant, with sharp interfaces: for pictures and checks.
#pragma once

#include <memory>
#include <vector>

#include "model/problem.hpp"

namespace fizeau {

class Scene {
 public:
  Scene(const Problem& problem, double t);
  int material(const Vec3& point) const;
  // To the nearest moving surface, or `reach` if that is farther.
  double distance_to_motion(const Vec3& point, double reach) const;

 private:
  const Problem* problem_;
  std::vector<std::unique_ptr<Body>> bodies_;
  mutable std::vector<Face> faces_;
};

}  // namespace fizeau
