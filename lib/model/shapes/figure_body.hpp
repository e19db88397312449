// The bodies of figures, and how they are placed in the grid's frame.
#pragma once

#include "model/shape.hpp"
#include "model/shapes/rotation.hpp"

namespace fizeau {

// Where a figure's own frame is at one instant, and how it moves.
struct Pose {
  Vec3 center;
  Vec3 velocity;
  Rotation rotation;
  Vec3 spin;  // the angular velocity
  bool turned = false;
};

class FigureBody : public Body {
 public:
  using Body::faces;
  void faces(const Points& points, double reach, FaceList& found) const final {
    shifted_faces(points, {}, reach, found);
  }
  // Those of a copy of the body that is moved by `shift`.
  virtual void shifted_faces(const Points& points, const Vec3& shift, double reach,
                             FaceList& found) const = 0;
  // Whether depths outside are true distances, and not expansions about the surface.
  virtual bool is_exact() const { return true; }
};

// A figure of no size, or at no definite place.
class EmptyBody final : public FigureBody {
 public:
  void shifted_faces(const Points& /*points*/, const Vec3& /*shift*/, double /*reach*/,
                     FaceList& /*found*/) const override {}
};

// A body that works in its own frame.
class PosedBody : public FigureBody {
 public:
  explicit PosedBody(const Pose& pose) : pose_(pose) {}
  void shifted_faces(const Points& points, const Vec3& shift, double reach, FaceList& found) const final;

 private:
  virtual void local_faces(const Points& points, double reach, Faces& faces) const = 0;

  Pose pose_;
};

bool any_within_reach(const Faces& faces, int count, double reach);

// A little more than a distance, so that rounding cannot tell bounds on a batch from its points.
inline double with_slack(double distance) {
  return distance * (1 + 1e-6);
}

}  // namespace fizeau
