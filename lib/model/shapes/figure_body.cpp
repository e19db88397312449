#include "model/shapes/figure_body.hpp"

#include "model/shapes/lanes.hpp"

namespace fizeau {
namespace {

void to_own_frame(const Points& points, const Pose& pose, const Vec3& shift, Points& local) {
  with_vectors([&](auto /*bytes*/) {
    const Vec3 origin = pose.center + shift;
    const Box offsets{points.bounds.low - origin, points.bounds.high - origin};
    local.count = points.count;
    if (!pose.turned) {
      local.bounds = offsets;
      return lanes(points.count, [&](int i) { set_lane(local.at, i, lane(points.at, i) - origin); });
    }
    const Rotation rotation = pose.rotation;
    const Vec3 centre = rotation.backward(middle(offsets));
    const auto half_side = [&](int axis) { return 0.5 * width_along(offsets, rotation.image(axis)); };
    const Vec3 half{half_side(0), half_side(1), half_side(2)};
    local.bounds = {centre - half, centre + half};
    lanes(points.count,
          [&](int i) { set_lane(local.at, i, rotation.backward(lane(points.at, i) - origin)); });
  });
}

void to_grid_frame(const Points& points, const Pose& pose, const Vec3& shift, Faces& faces) {
  with_vectors([&](auto /*bytes*/) {
    const Vec3 velocity = pose.velocity;
    if (!pose.turned)
      return lanes(points.count, [&](int i) { faces.speed[i] += dot(lane(faces.normal, i), velocity); });
    const Vec3 origin = pose.center + shift;
    const Vec3 spin = pose.spin;
    const Rotation rotation = pose.rotation;
    lanes(points.count, [&](int i) {
      const Vec3 normal = rotation.forward(lane(faces.normal, i));
      set_lane(faces.normal, i, normal);
      // The nearest surface point lies along the normal, so it has this normal speed too.
      faces.speed[i] += dot(normal, velocity + cross(spin, lane(points.at, i) - origin));
    });
  });
}

}  // namespace

void PosedBody::shifted_faces(const Points& points, const Vec3& shift, double reach, FaceList& found) const {
  Faces& faces = found.add();
  if (pose_.turned || pose_.center + shift != Vec3{}) {
    Points local;
    to_own_frame(points, pose_, shift, local);
    local_faces(local, reach, faces);
  } else {
    local_faces(points, reach, faces);
  }
  if (!any_within_reach(faces, points.count, reach)) return found.drop_last();
  if (pose_.turned || pose_.velocity != Vec3{}) to_grid_frame(points, pose_, shift, faces);
}

bool any_within_reach(const Faces& faces, int count, double reach) {
  // One of two opposite corners usually settles it.
  if (count == 0) return false;
  if (greater(faces.depth[0], faces.depth[count - 1]) > -reach) return true;
  return std::any_of(faces.depth.begin(), faces.depth.begin() + count,
                     [=](double depth) { return depth > -reach; });
}

}  // namespace fizeau
