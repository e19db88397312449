#include "model/scene.hpp"

#include <algorithm>
#include <cmath>

namespace fizeau {

Scene::Scene(const Problem& problem, double t) : problem_(&problem) {
  for (const Object& object : problem.objects) bodies_.push_back(object.shape->at(t));
}

int Scene::material(const Vec3& point) const {
  for (std::size_t object = bodies_.size(); object-- > 0;) {
    faces_.clear();
    bodies_[object]->faces(point, problem_->grid.spacing, faces_);
    if (std::ranges::any_of(faces_, [](const Face& face) { return face.depth >= 0; })) {
      return problem_->objects[object].material;
    }
  }
  return problem_->background;
}

double Scene::distance_to_motion(const Vec3& point, double reach) const {
  faces_.clear();
  for (std::size_t object = 0; object < bodies_.size(); ++object) {
    if (problem_->objects[object].shape->moves()) bodies_[object]->faces(point, reach, faces_);
  }
  double distance = reach;
  for (const Face& face : faces_) distance = std::min(distance, std::abs(face.depth));
  return distance;
}

}  // namespace fizeau
